// The spec with every name resolved and everything derivable derived. It is plain data: emitters read it, and the
// bindings get a copy to check calls by.

export type Comparison = '<' | '<=' | '>' | '>=' | '==' | '!=';
export type Operator = Comparison | '+' | '-' | '*' | '/' | '&&' | '||';

/** Evaluated in doubles, so that no count can wrap around. Within `sum`, an array stands for each of its elements. */
export type Expression =
  | { kind: 'constant'; value: number }
  | { kind: 'argument'; name: string; isArray: boolean }
  | { kind: 'attribute'; name: string }
  | { kind: 'dimension'; of: string; name: string; isArray: boolean }
  | { kind: 'lookup'; of: string; values: number[] }
  | { kind: 'binary'; operator: Operator; left: Expression; right: Expression }
  | { kind: 'conditional'; test: Expression; yes: Expression; no: Expression }
  | { kind: 'sum'; over: string; term: Expression };

export interface Formula {
  text: string;
  tree: Expression;
}

/** A way to fail. `ours` marks what only this library promises; the rest is documented by cuEST. */
export interface Refusal {
  /** The full name, as in CUEST_STATUS_NULL_POINTER. */
  status: string;
  when: string;
  ours: boolean;
}

export interface Rule {
  operator: Comparison;
  bound: Formula;
  when?: Formula;
  status: string;
  ours: boolean;
}

export type NumberType = 'int32_t' | 'uint32_t' | 'uint64_t' | 'double';
export type FamilyName = 'objects' | 'parameters' | 'results';

export interface EnumMember {
  name: string;
  value: number;
  description: string;
  dimensions?: Record<string, number>;
  libxc?: string[];
}

export interface Enum {
  name: string;
  /** In Python and TypeScript. */
  className: string;
  description: string;
  /** `value` enums are written in the spec; the others follow from its handles. */
  role: 'value' | 'tags' | 'attributes';
  members: EnumMember[];
}

export interface Attribute {
  name: string;
  /** Without the prefix, as formulas have it. */
  shortName: string;
  /** In C++ and the owned layer. */
  field: string;
  value: number;
  /** A NumberType, `string`, an enum or an external handle. */
  type: string;
  boolean: boolean;
  /** Of a settable attribute. An enum's is its member's value. */
  default?: number | string;
  rules: Rule[];
  description: string;
}

export interface HandleType {
  /** The C typedef. */
  name: string;
  /** The name without `cuest` and `_t`. */
  stem: string;
  family: FamilyName;
  tag: number;
  tagName: string;
  /** The class or constructor in Python and TypeScript. */
  className: string;
  ownedName: string;
  attributeEnum: string;
  /** Empty if the enum has only its reserved NONE. */
  attributes: Attribute[];
  description: string;
}

export interface Family {
  name: FamilyName;
  enum: string;
  holder?: string;
  description: string;
}

interface ParameterBase {
  name: string;
  keyword: string;
  /** As declared in cuest.h. */
  cType: string;
  direction: 'in' | 'out' | 'inout';
  description: string;
  /** The status of a null pointer. Absent if it is no pointer or may be null. */
  ifNull?: string;
  /** Neither read nor written: a placeholder of a WorkspaceQuery. */
  ignored: boolean;
}

export interface ScalarParameter extends ParameterBase {
  kind: 'scalar';
  type: NumberType;
  boolean: boolean;
  rules: Rule[];
  /** The input array whose length gives this count, once the counts before it in `counts` are known. */
  countOf?: string;
}

export interface EnumParameter extends ParameterBase {
  kind: 'enum';
  type: string;
  ifNoMember: string;
}

/** Either `type` is fixed, or the argument `selectedBy` holds the tag. */
interface HandleChoice {
  family: FamilyName;
  type?: string;
  selectedBy?: string;
  /** What Python and TypeScript take: one class, unless a tag selects among the objects. */
  classNames: string[];
}

export interface HandleParameter extends ParameterBase, HandleChoice {
  kind: 'handle';
  lifetime?: 'destroyed' | 'retained';
}

export interface NewHandleParameter extends ParameterBase, HandleChoice {
  kind: 'newHandle';
  dimensions: Record<string, Formula>;
  clearedOnFailure: boolean;
}

export interface HandleArrayParameter extends ParameterBase {
  kind: 'handleArray';
  type: string;
  classNames: string[];
  shape: Formula[];
}

/** Every double that goes in must be finite. The body checks a nullable array's elements, if it uses them. */
export interface ArrayParameter extends ParameterBase {
  kind: 'array';
  type: NumberType;
  memory: 'host' | 'device';
  shape: Formula[];
  rules: Rule[];
  mayAlias?: string;
  defaultsToZeros: boolean;
}

/** One number or enum value, returned through a host pointer. */
export interface BoxParameter extends ParameterBase {
  kind: 'box';
  type: string;
}

export interface WorkspaceParameter extends ParameterBase {
  kind: 'workspace';
  persistent: boolean;
}

/** A query's answer, or variableBufferSize. */
export interface DescriptorParameter extends ParameterBase {
  kind: 'descriptor';
  persistent: boolean;
}

export interface AttributeValueParameter extends ParameterBase {
  kind: 'attributeValue';
  /** The argument that holds the attribute's number. */
  attributeIn: string;
  /** The handle that has the attribute. */
  owner: string;
}

/** Only C has it: in Python and TypeScript the box knows its size. */
export interface AttributeSizeParameter extends ParameterBase {
  kind: 'attributeSize';
  sizeOf: string;
}

export type Parameter =
  | ScalarParameter
  | EnumParameter
  | HandleParameter
  | NewHandleParameter
  | HandleArrayParameter
  | ArrayParameter
  | BoxParameter
  | WorkspaceParameter
  | DescriptorParameter
  | AttributeValueParameter
  | AttributeSizeParameter;

export interface ApiFunction {
  name: string;
  /** The title of its spec file. */
  area: string;
  since: string;
  method?: string;
  description: string;
  parameters: Parameter[];
  /** The counts that follow from array lengths, in an order in which they can be worked out. */
  counts: string[];
  /** Those that the body makes, as the spec lists them. */
  bodyRefusals: Refusal[];
  /** All of them, with those that follow from the parameters. */
  refusals: Refusal[];
  /** Of a function with workspaces: its WorkspaceQuery twin. Of the twin: that function. */
  query?: string;
  queryOf?: string;
}

export interface Extension {
  name: string;
  returns: 'string' | 'uint32_t';
  description: string;
}

export interface Struct {
  name: string;
  description: string;
  fields: { name: string; type: string; description: string }[];
}

export interface Api {
  version: [number, number, number];
  limits: { name: string; value: number; description: string }[];
  structs: Struct[];
  externals: { name: string; struct: string; header: string }[];
  families: Family[];
  enums: Enum[];
  handles: HandleType[];
  functions: ApiFunction[];
  extensions: Extension[];
}
