import type { SchemaFormatId } from '../model'
import type { SchemaReader } from '../source'

export interface Language {
  id: SchemaFormatId
  fileName: RegExp
  /** A line that only this language has, for text without a telling name. */
  telltale: RegExp
  /** It is read a statement at a time, so the limit on source code does not apply. */
  streamed?: boolean
  read: SchemaReader
}

/** The first Prisma wrote its models in GraphQL. */
const PRISMA_1 = /^type \w{1,200}[^{}]{0,200}\{\s{1,80}\w{1,200}: /m

/** Schemas that are written as code. Their parsers load on first use. The first whose telltale matches reads the text. */
export const LANGUAGES: Language[] = [
  {
    id: 'python',
    fileName: /\.pyi?$/i,
    telltale:
      /^class [\p{L}\d_]{1,200}(?:\([^()]{0,400}\))?:[ \t]*(?:#.*)?$|^from (?:pydantic|sqlalchemy|sqlmodel|django)[\w.]* import /mu,
    read: async (source) => (await import('./python/read')).readPython(source),
  },
  {
    id: 'sql',
    streamed: true,
    fileName: /\.(?:sql|ddl|psql|pgsql|mysql)$/i,
    telltale:
      /(?:^|;)[ \t]{0,80}(?:(?:CREATE(?: \w{1,12}){0,3}|ALTER)\s{1,9}TABLE\s[^(;]{1,200}(?:\(|\sADD\s)|INSERT INTO [^(;]{1,200}\(|-- (?:PostgreSQL database|MySQL) dump)/im,
    read: async (source) => (await import('./sql/read')).readSql(source),
  },
  {
    id: 'prisma',
    fileName: /\.prisma$/i,
    telltale: /^[ \t]{0,80}(?:model|datasource|generator) {1,9}\w{1,200} {0,9}\{/m,
    read: async (source) =>
      PRISMA_1.test(source.text)
        ? (await import('./graphql')).readGraphql(source)
        : (await import('./prisma')).readPrisma(source),
  },
  {
    id: 'protobuf',
    fileName: /\.proto$/i,
    telltale: /^[ \t]{0,80}(?:syntax {0,9}= {0,9}["']proto[23]|message {1,9}\w{1,200}\s{0,9}\{)/m,
    read: async (source) => (await import('./protobuf')).readProtobuf(source),
  },
  {
    id: 'typescript',
    fileName: /\.(?:[cm]?ts|tsx)$/i,
    // GraphQL has interfaces too, but neither these types nor these keywords.
    telltale:
      /^[ \t]{0,80}(?:(?:export|declare) (?:default )?(?:interface|type|class) |type \w{1,200}(?:<.{1,80}>)? = \{|interface \w[^{}]{0,200}\{[^{}]{0,2000}?(?:\?:|: {0,9}(?:string|number|boolean)\b|;))/m,
    read: async (source) => (await import('./typescript/read')).readTypeScript(source),
  },
  {
    id: 'graphql',
    fileName: /\.(?:graphqls?|gql)$/i,
    telltale:
      /^[ \t]{0,80}(?:extend )?(?:type|input|interface) {1,9}\w{1,200}(?: {1,9}(?:implements |@)[^{}]{1,400})?\s{0,9}\{/m,
    read: async (source) => (await import('./graphql')).readGraphql(source),
  },
]
