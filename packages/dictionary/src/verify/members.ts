import { unknownName } from '@relvar/core/columns';
import { quote } from '../messages/display.js';
import type { Definition, Traits } from '../packs/pack-type.js';

const DEFINITION = ['pack', 'name', 'version', 'create', 'helpers', 'widens', 'portable'];
const BEHAVIOUR = `validate read parse write compare natural kind unbounded optional refines
  numerals takesValues jsonSchema inputSchema`.split(/\s+/);
/** What types that hold other types tell each other, and what a check tells a relvar. */
const EXTRAS = ['rulesOut', 'parseItem', 'writeItem', 'compareItems', 'sieveFor'];

/** A member that nothing reads. It is `misspelt` if it is much like one that the type lacks. */
export interface Stranger {
  readonly message: string;
  readonly misspelt: boolean;
}

function strangersIn(owner: string, given: object, known: readonly string[]): Stranger[] {
  const lacking = known.filter((name) => !(name in given) && !EXTRAS.includes(name));
  return Object.keys(given)
    .filter((name) => !known.includes(name))
    .map((name) => {
      const message = unknownName('member', name, lacking);
      return message === unknownName('member', name, [])
        ? {
            message: `${owner} has the member ${quote(name)}, which nothing reads`,
            misspelt: false,
          }
        : { message: `${owner} has an ${message}`, misspelt: true };
    });
}

/** What `create` returns, before the definition is laid over it. */
export function madeBy({ create, helpers, arguments: args }: Traits): object {
  return Reflect.apply(create, helpers, args);
}

export function isSpread(made: object): boolean {
  return 'pack' in made && 'arguments' in made;
}

export function strangers(definition: Definition, made: object): Stranger[] {
  const borrowed = isSpread(made) ? [...DEFINITION, 'arguments'] : [];
  return [
    ...strangersIn('its definition', definition, DEFINITION),
    ...strangersIn('what create returns', made, [...BEHAVIOUR, ...EXTRAS, ...borrowed]),
  ];
}
