// Constants that rollup.config.mjs fills in; the minifier drops the branch not taken.

/** True in the debug build, where the Standard's asserts are live. */
declare const __DEBUG__: boolean;
/** True in the bundles for engines that have only ES5 and Promise. */
declare const __ES5__: boolean;
