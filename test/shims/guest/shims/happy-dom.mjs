export function install({ root, origin }) {
  const { GlobalRegistrator } = require(root + 'test/shims/node_modules/@happy-dom/global-registrator');
  GlobalRegistrator.register({ url: origin });
}
