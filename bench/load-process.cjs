const { file } = JSON.parse(process.argv.at(-1));
const start = process.hrtime.bigint();
require(file);
console.log(Number(process.hrtime.bigint() - start) / 1e6);
