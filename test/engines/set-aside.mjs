// Upstream's subtests whose outcome is a race. They are counted, and a loss of one fails nothing.

/** By file, then by subtest: the reason. */
export const SET_ASIDE = {};

export const isSetAside = ({ id, subtest }) => SET_ASIDE[id]?.[subtest] !== undefined;
