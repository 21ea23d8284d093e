type IsSame<A, B> = (<X>() => X extends A ? 1 : 0) extends <X>() => X extends B ? 1 : 0 ? true : false;

/** `typeOf(value).is<T>(true)` compiles only if the type is exactly `T`, which `any` is not. */
export declare function typeOf<Actual>(value: Actual): { is<Expected>(same: IsSame<Actual, Expected>): void };
