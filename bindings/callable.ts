/** A class that works with and without `new`, so that Python's `ce.Pointer()` ports as it is. */
export type Callable<Class extends new (...args: never[]) => object> = Class &
  ((...args: ConstructorParameters<Class>) => InstanceType<Class>);

export function callable<Class extends new (...args: never[]) => object>(target: Class, name: string): Callable<Class> {
  Object.defineProperty(target, 'name', { value: name });
  return new Proxy(target, { apply: (_, __, args) => Reflect.construct(target, args) }) as Callable<Class>;
}
