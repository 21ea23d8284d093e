import { recordOf } from '../../webidl/interface';
import { checkSides, wrapTransfers } from '../features/whole-transfers';
import { faceOf } from './faces';
import { TransformHalf } from './transform';

/** Refuses the transfer of a TransformStream whose sides are in use, and tells its half of any other. */
export function checkTransfers(): void {
  wrapTransfers((transfer, list) => {
    const halves = list.map(value => recordOf(value, TransformHalf));
    for (const half of halves) {
      if (!half) continue;
      checkSides([half.readable, half.writable].map(faceOf), list);
      half.allowTransfer();
    }
    const result = transfer();
    for (const half of halves) half?.noticeTransfer();
    return result;
  });
}
