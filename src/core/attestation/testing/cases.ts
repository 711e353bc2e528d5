import { readJson, sharedIsAbsent, sharedVector } from '../../testing/vectors'

/** Real documents from AWS and altered copies of them, each with its verdict and the paths of its files. */
export function attestationCases() {
  const path = (name) => name && sharedVector(`attestation/${name}`)
  return (sharedIsAbsent ? [] : readJson(path('cases.json'))).map((one) => ({
    ...one,
    document: path(one.document),
    certificate: path(one.certificate),
    pcrs: Object.entries(one.pcrs ?? {}).map((pair) => pair.join('=')),
  }))
}
