import { SealbenchError } from '../../shared/errors'
import type { Trackable } from '../../shared/fingerprint'
import { MAX_INPUT_BYTES } from '../../shared/limits'
import { byCodePoint, type PythonDict, type PythonValue, repr } from './python-value'

const isText = (value: PythonValue): value is string => typeof value === 'string'

/** Takes out of a schema what is not tracked, exactly as pydantic-identity 0.0.2 does, quirks included. */
export function cleanSchema(schema: PythonDict, track: readonly Trackable[]): PythonDict {
  // Each level of lists is quoted again inside the next, so its backslashes double.
  let room = MAX_INPUT_BYTES / 4

  const itemText = (item: PythonValue): string => {
    if (isText(item)) return item
    const text = repr(item instanceof Map ? cleanDict(item, false) : item)
    if ((room -= text.length) < 0) throw tooNested()
    return text
  }

  const cleanList = (key: string, list: PythonValue[]): PythonValue[] => {
    if (key === 'required' && !track.includes('field-order') && list.every(isText))
      return [...list].sort(byCodePoint)
    return key === 'default' || track.includes('type-order') ? list : list.map(itemText).sort(byCodePoint)
  }

  const cleanDict = (dict: PythonDict, dropDescriptions: boolean): PythonDict => {
    const cleaned: PythonDict = new Map()
    for (const [key, value] of dict) {
      if (value instanceof Map) cleaned.set(key, cleanDict(value, dropDescriptions))
      else if (Array.isArray(value)) cleaned.set(key, cleanList(key, value))
      else if (!(dropDescriptions && key === 'description' && isText(value))) cleaned.set(key, value)
    }
    return cleaned
  }

  return cleanDict(schema, !track.includes('descriptions'))
}

function tooNested(): SealbenchError {
  return new SealbenchError('input/too-large', 'The lists in this schema make the text to hash too large.', {
    hint: 'Each level of anyOf inside anyOf doubles it. Tracking type order leaves lists as they are.',
  })
}
