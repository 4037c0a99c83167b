import { HOST_GLOBALS } from './globals.js';

/** Why some free variables keep a function from being saved, and what to do about it. */
export interface Explanation {
  readonly matches: (name: string) => boolean;
  readonly says: (names: string, them: string) => string;
}

const like = (pattern: RegExp) => (name: string) => pattern.test(name);
const anyOf = (prefix: string, names: string) =>
  like(new RegExp(`^${prefix}(?:${names.split(/\s+/).join('|')})\\d*$`));

/** What a tool turns an import into: an object, whose property is the name that was imported. */
export const IMPORTED_MODULE =
  /^(__vi(te_ssr)?_import_\d+__|import_(?!meta)\w+|tslib_\d+|\w+_js_\d+|\w+WEBPACK_IMP\w+)/;

/** From the most telling explanation of a free variable to the most general. */
export const EXPLANATIONS: readonly Explanation[] = [
  {
    matches: like(/^(eval|Function)$/),
    says: (names) => `uses ${names}, which can reach anything; write the code out`,
  },
  {
    matches: (name) => HOST_GLOBALS.has(name) || name === '__require',
    says: (names) =>
      `uses ${names} of the host, which a reader may not have; use only standard ECMAScript globals`,
  },
  {
    matches: like(
      /^(import\(\)|import\.meta|import_meta\d*|__vite_ssr_(import_meta|dynamic_import)__)$/,
    ),
    says: (names) =>
      `uses ${names}, but a stored function has no module; move what it needs inside the function`,
  },
  {
    matches: anyOf(
      '_',
      `typeof instanceof slicedToArray toArray toConsumableArray createForOfIteratorHelper\\w*
      objectSpread objectWithoutProperties\\w* extends defineProperty toPropertyKey wrapRegExp
      classCallCheck createClass classPrivate\\w+ callSuper inherits\\w* construct wrapNativeSuper
      regenerator\\w* asyncToGenerator taggedTemplateLiteral\\w* templateObject readOnlyError
      objectDestructuringEmpty`,
    ),
    says: (names, them) =>
      `uses ${names}, which Babel put in the place of newer syntax; set Babel's \`targets\` to current engines, such as { node: 18 }, to be rid of ${them}`,
  },
  {
    matches: anyOf(
      '(?:tslib_\\d+\\.)?__',
      `assign rest read values spread\\w* objRest restKey pow publicField private\\w+ template
      classPrivateField\\w+ makeTemplateObject extends awaiter async generator yieldStar
      setFunctionName using addDisposableResource disposeResources callDispose`,
    ),
    says: (names, them) =>
      `uses ${names}, which tsc or esbuild put in the place of newer syntax; set the compiler's \`target\` to es2022 or later, and avoid newer syntax in it, to be rid of ${them}`,
  },
  {
    matches: like(/^(cov_\w+|stry\w+_9fa48)$/),
    says: (names) =>
      `uses ${names}, which a coverage tool such as Istanbul added; exclude the file from it`,
  },
  {
    matches: like(IMPORTED_MODULE),
    says: (names, them) =>
      `uses ${names}, which is how vitest or a bundler rewrites an import; move ${them} inside the function, or pass ${them} as an argument with defineType`,
  },
  {
    matches: () => true,
    says: (names, them) =>
      `uses ${names} from an enclosing scope; move ${them} inside the function, or pass ${them} as an argument with defineType`,
  },
];
