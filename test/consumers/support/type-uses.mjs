import ts from 'typescript';

/** A use of each exported type, with the fewest and with the most type arguments that it takes. */
export function usesOfTypes(file) {
  const program = ts.createProgram([file], { types: [], noLib: true });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).flatMap(symbol => {
    const { declarations } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const parameters = declarations.find(({ typeParameters }) => typeParameters)?.typeParameters ?? [];
    const use = list => (list.length ? `${symbol.name}<${list.map(() => 'Uint8Array')}>` : symbol.name);
    return [use(parameters.filter(parameter => !parameter.default)), use(parameters)];
  });
}
