/** True in the bundles for engines that have only ES5 and Promise. The build fills it in, and drops dead branches. */
declare const __ES5__: boolean;
