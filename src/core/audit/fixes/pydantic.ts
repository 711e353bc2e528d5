import type { Plan, PlannedField } from './plan'
import {
  classText,
  Imports,
  indexArguments,
  keepIndexSettings,
  leftOut,
  moduleText,
  Names,
  quoted,
  TYPE_NAMES,
} from './python'

const LIBRARY = 'pydantic_encryption'
const IMPORTED = [
  ...TYPE_NAMES,
  'Annotated',
  'BaseModel',
  'BlindIndex',
  'BlindIndexMethod',
  'Encrypted',
  'Field',
  'Hashed',
]
const INHERITED =
  `Config construct copy dict from_orm json parse_file parse_obj parse_raw schema schema_json validate
  update_forward_refs encrypt_data decrypt_data hash_data blind_index_data`.split(/\s+/)

/** A pydantic-encryption model for each plan, and one for each object inside it. */
export function pydanticFix(plans: readonly Plan[]): string {
  const imports = new Imports()
  const classNames = new Names(IMPORTED)
  const classes: string[] = []

  const addClass = (name: string, fields: readonly PlannedField[]): void => {
    const nested = fields.map((field) =>
      field.children.length > 0 ? classNames.forClass(name.slice(-40) + ` ${field.name}`) : '',
    )
    const names = new Names([...IMPORTED, ...INHERITED, ...nested])
    const own = fields.map((field) => names.forField(field.name))
    const lines = fields.flatMap((field, index) => {
      const inner = nested[index]
      if (inner) addClass(inner, field.children)
      return linesOf(field, own[index] ?? '', inner, names, imports)
    })
    classes.push(classText(`${name}(${imports.use(LIBRARY, 'BaseModel')})`, lines))
  }

  for (const plan of plans) addClass(classNames.forClass(plan.name), plan.fields)
  return moduleText('pydantic-encryption 0.12. Its markers work only on its own BaseModel.', imports, classes)
}

function linesOf(
  field: PlannedField,
  name: string,
  nested: string | undefined,
  names: Names,
  imports: Imports,
): string[] {
  const marked = (marker: string): string => `${imports.use('typing', 'Annotated')}[bytes, ${marker}]`
  const index = (): string =>
    marked(`${imports.use(LIBRARY, 'BlindIndex')}(${indexArguments(field, imports)})`)
  const declare = (identifier: string, type: string, alias = identifier): string => {
    const options = `${field.nullable ? 'default=None, ' : ''}alias=${quoted(alias)}`
    const plain = field.nullable ? ' = None' : ''
    const value = alias === identifier ? plain : ` = ${imports.use('pydantic', 'Field')}(${options})`
    return `${identifier}: ${type}${field.nullable ? ' | None' : ''}${value}`
  }
  const protect = (marker: string): string =>
    declare(name, marked(imports.use(LIBRARY, marker)), field.storedName) + textRemark(field)

  switch (field.treatment) {
    case 'do-not-store':
      return [leftOut(field)]
    case 'hash':
      return [protect('Hashed')]
    case 'encrypt':
      return [protect('Encrypted')]
    case 'encrypt-and-index':
      return [
        protect('Encrypted'),
        `# Pass the same value as for ${name}.`,
        declare(names.forField(`${name}_index`), index()),
      ]
    case 'index':
      return [keepIndexSettings(name), declare(name, index(), field.storedName)]
    default: {
      const type = nested || imports.type(field.link === undefined ? field.type : 'json')
      const remark = field.link === undefined ? '' : `  # Use the model for ${quoted(field.link)} here.`
      return [declare(name, field.array ? `list[${type}]` : type, field.storedName) + remark]
    }
  }
}

/** Markers take only text, and one inside a list silently does nothing. */
function textRemark({ array, type }: PlannedField): string {
  if (array || type === 'json' || type === 'object') return '  # Pass it as JSON text.'
  return ['string', 'binary', 'enum', 'unknown'].includes(type) ? '' : '  # Pass it as text.'
}
