import type { Attribute } from './attributes/attribute.js';
import type { Layout } from './attributes/layout.js';
import type { Traits } from './attributes/type.js';
import { RowBatch } from './input/row-batch.js';
import { show } from './messages/display.js';
import { type Issue, MAX_ISSUES } from './messages/refusal.js';
import { objectOf } from './tuples/tuple.js';

type JsonSchema = Record<string, unknown>;

/** Standard Schema and Standard JSON Schema, version 1. */
export interface StandardProps<Input, Output> {
  readonly version: 1;
  readonly vendor: 'relvar';
  readonly validate: (
    value: unknown,
  ) =>
    | { readonly value: Output; readonly issues?: undefined }
    | { readonly issues: readonly (Issue & { readonly path?: readonly string[] })[] };
  readonly jsonSchema: {
    readonly input: (options: { readonly target: string }) => JsonSchema;
    readonly output: (options: { readonly target: string }) => JsonSchema;
  };
  readonly types?: { readonly input: Input; readonly output: Output };
}

const DIALECTS = new Map([
  ['draft-2020-12', 'https://json-schema.org/draft/2020-12/schema'],
  ['draft-07', 'http://json-schema.org/draft-07/schema#'],
  ['openapi-3.0', undefined],
]);

/** What an empty field of a form holds. */
const UNTOUCHED: readonly unknown[] = ['', undefined, NaN];

const TEXT = { type: 'string' };

function valueSchema({ jsonSchema, read }: Traits): JsonSchema {
  return jsonSchema ?? (read ? {} : TEXT);
}

/** Input may be spelt unlike its value, so only the type itself can tell more than its sort. */
function inputSchema(traits: Traits): JsonSchema {
  const { type, items } = valueSchema(traits);
  const numeric = type === 'integer' || /^(integer|decimal|float)$/.test(`${traits.kind}`);
  const own = traits.inputSchema ?? { type: numeric ? 'number' : type, items: items && {} };
  return own.type && own.type !== 'string' ? { anyOf: [own, TEXT] } : own;
}

function attributeSchema(
  { attributes, domains }: Layout,
  at: number,
  target: string,
  input: boolean,
): JsonSchema {
  const { traits, custom, optional } = domains[at]!;
  if (!input) {
    const own = custom ? {} : valueSchema(traits);
    return optional ? { anyOf: [own, { ...TEXT, enum: [''] }] } : own;
  }
  // The type still judges text, but nothing is known of the values that a serializer writes.
  const own = custom ? { anyOf: [inputSchema(traits), { not: TEXT }] } : inputSchema(traits);
  const gap = { ...(target === 'openapi-3.0' && { ...TEXT, nullable: true }), enum: ['', null] };
  const fallback = attributes[at]!.default;
  return {
    ...(optional ? { anyOf: [own, gap] } : own),
    ...(fallback !== undefined && { default: String(fallback) }),
  };
}

const described = ({ description }: Attribute): JsonSchema =>
  description === undefined ? {} : { description };

function headingSchema(layout: Layout, target: string, input: boolean): JsonSchema {
  if (!DIALECTS.has(target)) {
    throw new TypeError(
      `no JSON Schema for ${show(target)}; use ${[...DIALECTS.keys()].join(', ')}`,
    );
  }
  const { names, attributes, domains } = layout;
  const required = names.filter(
    (_, at) => !(input && ('default' in attributes[at]! || domains[at]!.optional)),
  );
  // Passing through text drops what is undefined, and shares nothing with the types.
  return JSON.parse(
    JSON.stringify({
      $schema: DIALECTS.get(target),
      description: layout.description,
      type: 'object',
      properties: Object.fromEntries(
        names.map((name, at) => [
          name,
          { ...attributeSchema(layout, at, target, input), ...described(attributes[at]!) },
        ]),
      ),
      required: required.length > 0 ? required : undefined,
      additionalProperties: false,
    }),
  );
}

export function standardProps<Input, Output>(layout: Layout): StandardProps<Input, Output> {
  const props: StandardProps<Input, Output> = {
    version: 1,
    vendor: 'relvar',
    validate(value) {
      const batch = RowBatch.take(layout);
      batch.push(value);
      batch.read();
      for (const { attribute, value: given } of batch.issues) {
        // A form sends even the fields that nobody touched. With a default, those count as absent.
        if (
          UNTOUCHED.includes(given) &&
          layout.attributes[layout.positionOf(attribute)]?.default !== undefined &&
          Object.hasOwn(value as object, attribute!)
        ) {
          const { [attribute!]: _, ...rest } = value as Record<string, unknown>;
          return props.validate(rest);
        }
      }
      if (batch.issues.length > 0) {
        const issues = batch.issues
          .slice(0, MAX_ISSUES)
          .map((issue) =>
            issue.attribute === undefined ? issue : { ...issue, path: [issue.attribute] },
          );
        return { issues };
      }
      const object = objectOf(layout, batch.row(0));
      batch.release();
      return { value: object as Output };
    },
    jsonSchema: {
      input: (options) => headingSchema(layout, options?.target, true),
      output: (options) => headingSchema(layout, options?.target, false),
    },
  };
  return props;
}
