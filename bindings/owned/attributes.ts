// Parameters, results and queries, as plain values.
import * as ce from '../types.js';
import type { Attribute, HandleType } from '../../spec/model.js';
import { callOrThrow } from './error.js';

type BoxConstructor = (value?: unknown) => { value: unknown };

export const boxOf = (type: string): BoxConstructor =>
  (ce as unknown as Record<string, BoxConstructor>)[`data_${type}`];

/** Reads through cuestQuery or cuestResultsQuery; `keywords` name the object. */
export function readAttribute(query: string, keywords: object, { type, value, boolean }: Attribute): unknown {
  const attributeValue = boxOf(type)();
  callOrThrow(query, { ...keywords, attribute: value, attributeValue });
  return boolean ? attributeValue.value !== 0 : attributeValue.value;
}

function boxOption({ type, field }: Attribute, value: unknown): object {
  try {
    return boxOf(type)(value);
  } catch (error) {
    (error as Error).message = (error as Error).message.replace(`data_${type}`, field);
    throw error;
  }
}

/** Parameters that hold the options which are given. */
export function createParameters({ tag, attributes }: HandleType, options: Record<string, unknown>): ce.Parameters {
  const settings = attributes
    .filter(({ field }) => options[field] !== undefined)
    .map((attribute) => ({
      attribute: attribute.value,
      attributeValue: boxOption(attribute, options[attribute.field]),
    }));
  const parameters = ce.Parameters();
  callOrThrow('cuestParametersCreate', { parametersType: tag, outParameters: parameters });
  for (const setting of settings)
    callOrThrow('cuestParametersConfigure', { parametersType: tag, parameters, ...setting });
  return parameters;
}

export function createResults({ tag }: HandleType): ce.Results {
  const results = ce.Results();
  callOrThrow('cuestResultsCreate', { resultsType: tag, outResults: results });
  return results;
}

export function readResults({ tag, attributes }: HandleType, results: ce.Results): object {
  const keywords = { resultsType: tag, results };
  return Object.fromEntries(attributes.map((each) => [each.field, readAttribute('cuestResultsQuery', keywords, each)]));
}
