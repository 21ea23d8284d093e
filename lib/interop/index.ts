export { fromNative, toNative } from './convert';
export { type ReceiveOptions, type SendOptions, receiveStream, sendStream } from './port';
