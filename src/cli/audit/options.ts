import { InvalidArgumentError } from 'commander'

/** Reads an option that lists choices with commas, in any letter case, and that may be repeated. */
export function listOf<Choice extends string>(
  choices: readonly Choice[],
): (text: string, earlier?: Choice[]) => Choice[] {
  return (text, earlier = []) => {
    const words = text
      .toLowerCase()
      .replaceAll('_', '-')
      .split(/[\s,]+/)
      .filter(Boolean)
    if (words.length === 0 || !words.every((word) => choices.includes(word as Choice)))
      throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`)
    return [...earlier, ...(words as Choice[])]
  }
}
