export interface Progress {
  /** What is happening, such as "Encrypting". */
  stage: string
  done?: number
  total?: number
}
