import {Texture, type Geometry, type MaterialOptions} from 'farplane';

/** How many loaded parts use each resource. Tiles may share a model or a picture. */
const users = /* @__PURE__ */ new WeakMap<Geometry | Texture, number>();

export function hold(resource: Geometry | Texture): void {
  users.set(resource, (users.get(resource) ?? 0) + 1);
}

/** The last to let go frees it. */
export function letGo(resource: Geometry | Texture): void {
  const left = (users.get(resource) ?? 1) - 1;
  users.set(resource, left);
  if (left === 0) resource.dispose();
}

/** Whether all that held it have let go. */
export function isAbandoned(resource: Geometry | Texture): boolean {
  return users.get(resource) === 0;
}

export function texturesOf({maps = {}}: MaterialOptions): Texture[] {
  return Object.values(maps).flatMap((map) =>
    map instanceof Texture ? map : (map?.texture ?? [])
  );
}
