import { createECDH, createHash, ECDH } from 'node:crypto'

export type Curve = 'prime256v1' | 'secp256k1'

export const CURVE_LABELS: Record<Curve, string> = { prime256v1: 'P-256', secp256k1: 'secp256k1' }

/** The start of a DER public key with explicit curve parameters, which Evervault's key derivation hashes. */
const DER_PREFIXES: Record<Curve, string> = {
  prime256v1:
    '3082014b3082010306072a8648ce3d02013081f7020101302c06072a8648ce3d0101022100ffffffff000000010000000000' +
    '00000000000000ffffffffffffffffffffffff305b0420ffffffff00000001000000000000000000000000ffffffffffffff' +
    'fffffffffc04205ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604b031500c49d360886e70493' +
    '6a6678e1139d26b7819f7e900441046b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c2964fe342' +
    'e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5022100ffffffff00000000ffffffffffffffffbce6' +
    'faada7179e84f3b9cac2fc632551020101034200',
  secp256k1:
    '308201333081ec06072a8648ce3d02013081e0020101302c06072a8648ce3d0101022100ffffffffffffffffffffffffffff' +
    'fffffffffffffffffffffffffffefffffc2f3044042000000000000000000000000000000000000000000000000000000000' +
    '000000000420000000000000000000000000000000000000000000000000000000000000000704410479be667ef9dcbbac55' +
    'a06295ce870b07029bfcdb2dce28d959f2815b16f81798483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d0' +
    '8ffb10d4b8022100fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141020101034200',
}

/** Public keys are compressed points. `agree` throws on one that is not on the curve. */
export interface KeyPair {
  publicKey: Buffer
  agree(otherPublicKey: Buffer): Buffer
  decompress(point: Buffer): Buffer
}

/** The pair for a private key, or a new random one. */
export async function keyPair(curve: Curve, privateKey?: Buffer): Promise<KeyPair> {
  if (curve === 'prime256v1') {
    const ecdh = createECDH(curve)
    if (privateKey) ecdh.setPrivateKey(privateKey)
    else ecdh.generateKeys()
    return {
      publicKey: ecdh.getPublicKey(null, 'compressed'),
      agree: (other) => ecdh.computeSecret(other),
      decompress: (point) => ECDH.convertKey(point, curve, undefined, undefined, 'uncompressed') as Buffer,
    }
  }
  // Electron's own crypto has no secp256k1.
  const { secp256k1 } = await import('@noble/curves/secp256k1.js')
  const secret = privateKey ?? secp256k1.utils.randomSecretKey()
  return {
    publicKey: Buffer.from(secp256k1.getPublicKey(secret, true)),
    agree: (other) => Buffer.from(secp256k1.getSharedSecret(secret, other, true).subarray(1)),
    decompress: (point) => Buffer.from(secp256k1.Point.fromBytes(point).toBytes(false)),
  }
}

/** One round of the X9.63 key derivation, as Evervault applies it. */
export function hashSecret(curve: Curve, secret: Buffer, uncompressedEphemeralKey: Buffer): Buffer {
  return createHash('sha256')
    .update(secret)
    .update(`00000001${DER_PREFIXES[curve]}`, 'hex')
    .update(uncompressedEphemeralKey)
    .digest()
}
