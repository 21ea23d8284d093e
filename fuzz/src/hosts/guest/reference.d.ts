declare module 'millrace-reference-impl';
