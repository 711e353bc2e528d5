/** In every planted value and key, so that one search finds any of them. */
export const MARK = 'Zq7Planted'

const FERNET_KEY = `${MARK}${'A'.repeat(33)}=`

export const PLANTED_ENV = {
  ENCRYPTION_KEY: FERNET_KEY,
  BLIND_INDEX_SECRET_KEY: `${MARK}-index-key-0123456789abcdef`,
  SEALBENCH_CBC_KEY: `${MARK}-cbc-key-0123456789abc`,
}

/** Files by name, each with the mark in a value. The broken ones break right beside it. */
export const PLANTED_FILES = {
  'whole.json': `{"password": "${MARK}", "card": {"number": "4242424242424242", "note": "${MARK}"}}`,
  'whole.curl': `curl https://api.example.com/pay?token=${MARK} -H 'Authorization: Bearer ${MARK}' -d password=${MARK}`,
  'broken.json': `{"password": ${MARK}}`,
  'broken.yaml': `password: "${MARK}\n  - [${MARK}`,
  'broken.xml': `<a><password>&${MARK};</password></a>`,
  'broken.csv': `id,password\n1,"${MARK}"${MARK}`,
  'broken.env': `PASSWORD="${MARK}" ${MARK}`,
  'broken.sql': `CREATE TABLE users (password text);\nINSERT INTO users VALUES ('${MARK}');\nCREATE TABLE '${MARK}`,
}
