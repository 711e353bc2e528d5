/** Splits `cardNumber`, `card_number` and `CARD-NUMBER` alike, into lower-case words without accents. */
export function wordsOf(name: string): string[] {
  const spaced = name
    .slice(0, 200)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
  return spaced.toLowerCase().match(/\p{L}+/gu) ?? []
}
