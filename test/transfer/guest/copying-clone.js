// A structuredClone that ignores its transfer list, as Expo's does.

self.structuredClone = (
  clone => value =>
    clone(value)
)(structuredClone);
