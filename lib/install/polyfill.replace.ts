import * as classes from '../ponyfill';
import { defineProperty, globalObject } from '../webidl/intrinsics';

for (const name of Object.keys(classes) as (keyof typeof classes)[]) {
  defineProperty(globalObject, name, { value: classes[name], writable: true, enumerable: false, configurable: true });
}
