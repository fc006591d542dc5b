/** Disposes of what it was given, last first. Node 20 has no DisposableStack. */
export class Scope implements Disposable {
  private readonly owned: Disposable[] = [];

  own<Value extends Disposable | undefined>(value: Value): Value {
    if (value !== undefined) this.owned.push(value);
    return value;
  }

  [Symbol.dispose](): void {
    for (const value of this.owned.splice(0).reverse()) value[Symbol.dispose]();
  }
}
