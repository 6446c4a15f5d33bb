import type { Mesh } from "../../mesh/mesh.js";
import { ENTITY_NAMES, entityLabel } from "../../quality/wording.js";
import { capitalised } from "../../support/words.js";
import type { Scene, SceneGroup } from "./scene.js";

const MOST_ENTITIES_LISTED = 24;

/** The physical groups. Where a dimension has none, its entities stand in if they are few. */
export function groupsOf({ blocks, entities, groupNames }: Mesh): Pick<Scene, "groups" | "memberships"> {
  const names = new Map(groupNames.map(({ dim, tag, name }) => [`${dim} ${tag}`, name]));
  const byEntity = [0, 1, 2, 3].map((dim) => {
    const own = [...new Set(blocks.map(({ entity }) => entities[entity]))].filter((entity) => entity.dim === dim);
    return dim > 0 && own.length <= MOST_ENTITIES_LISTED && own.every(({ groups, tag }) => tag > 0 && !groups.length);
  });
  const found = new Map<string, SceneGroup>();
  const groupsByEntity = entities.map((): SceneGroup[] => []);
  for (const { entity, tags, type } of blocks) {
    const { dim } = type;
    const physical = entities[entity].groups.map((tag) => {
      const name = names.get(`${dim} ${tag}`);
      return {
        key: `${dim} ${tag}`,
        name: name || `Physical ${ENTITY_NAMES[dim]} ${tag}`,
        physical: name || String(tag),
      };
    });
    const standIn = byEntity[dim]
      ? capitalised(entityLabel(entities[entity]))
      : `${capitalised(ENTITY_NAMES[dim])}s in no group`;
    groupsByEntity[entity] = (physical.length ? physical : [{ key: standIn, name: standIn }]).map((group) => {
      const known = found.get(group.key) ?? { ...group, dim, elements: 0 };
      found.set(group.key, known);
      known.elements += tags.length;
      return known;
    });
  }
  const { compare } = new Intl.Collator("en", { numeric: true });
  const groups = [...found.values()].sort((a, b) => b.dim - a.dim || compare(a.key, b.key));
  const places = new Map(groups.map((group, place) => [group, place]));
  const memberships = groupsByEntity.map((own) =>
    own.sort((a, b) => a.elements - b.elements).map((group) => places.get(group) as number),
  );
  return { groups, memberships };
}
