// A Function gets its payload decrypted. This one checks a card, and gives back only what is safe to keep.
exports.handler = async (data, context) => {
  const number = String(data.card?.number ?? '').replace(/[ -]/g, '')
  if (!/^\d{12,19}$/.test(number)) throw new Error('card.number must have 12 to 19 digits.')

  console.log(`Checking a card of ${number.length} digits for order ${data.orderId}`)
  return {
    orderId: data.orderId,
    valid: passesLuhn(number),
    lastFour: number.slice(-4),
    card: await context.encrypt(number),
  }
}

function passesLuhn(number) {
  const digits = [...number].reverse().map((digit, place) => Number(digit) * (place % 2 ? 2 : 1))
  return digits.reduce((sum, digit) => sum + (digit > 9 ? digit - 9 : digit), 0) % 10 === 0
}
