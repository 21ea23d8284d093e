// It patches Node's modules, so Node must load it. esbuild leaves a computed name alone.
export function install({ root }) {
  require(root + 'test/shims/node_modules/zone.js/bundles/zone-node.umd.js');
}
