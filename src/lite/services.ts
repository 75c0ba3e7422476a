// Stands in for tsyringe. With no scopes and no `Config.provide` there is one container, of core's own services.
import { ExtensionError } from "../../packages/core/src/base/errors.ts";

const services = new Map<unknown, () => unknown>();

class Container {
  createChildContainer(): this {
    return this;
  }

  register(token: unknown, { useFactory }: { useFactory: () => unknown }): this {
    services.set(token, useFactory);
    return this;
  }

  registerInstance(token: unknown, service: unknown): this {
    return this.register(token, { useFactory: () => service });
  }

  isRegistered(token: unknown): boolean {
    return services.has(token);
  }

  resolve(token: unknown): unknown {
    return (services.get(token) ?? refuseClass)();
  }
}

function refuseClass(): never {
  const reason =
    'asdf-ts/lite builds no class: pass the plugin as an object or a function, or import "asdf-ts"';
  throw new ExtensionError("missing-service", reason);
}

export const container: Container = new Container();
export { refuseClass as inject, refuseClass as injectable };

export function instanceCachingFactory<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
