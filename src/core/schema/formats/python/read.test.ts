import { describe, expect, test } from 'vitest'
import { fixture } from '../../../testing/vectors'
import { folderOf, read, readFiles } from '../../testing/read'

const SECURE =
  'from typing import *\nfrom pydantic_encryption import BaseModel, Encrypt, Encrypted, Hash, Hashed\n'
const PLAIN = 'from typing import Annotated\nfrom pydantic import *\n'
const ALCHEMY = 'from sqlalchemy import *\nimport pydantic_encryption as pe\n'
const DJANGO = 'from django.db import models\n'

const stateOf = ({ protection }) =>
  protection ? `${protection.certain ? '' : 'probably '}${protection.kind}` : 'clear'

describe('the samples', () => {
  const samples = () => readFiles(fixture('formats/pydantic-samples'))

  test('give exactly these findings', async () => {
    const { found, warnings } = await samples()
    expect(found.sort()).toEqual([
      'ordered-ciphertext Trader.last_name',
      'silent-marker InsuranceCard.member_number',
      'silent-marker Patient.allergies',
      'silent-marker PatientImport.ssn',
      'unique-ciphertext Customer.email',
    ])
    expect(warnings).toEqual([])
  })

  test('have exactly these protected fields', async () => {
    const { fields } = await samples()
    const declared = Object.entries(fields).filter(([, field]) => !field.declaredIn)
    const having = (state) =>
      declared
        .filter(([, field]) => stateOf(field) === state)
        .map(([path]) => path)
        .join(' ')
    expect(having('encrypted')).toBe(
      'Customer.email Customer.birth_date Customer.phone_numbers Card.card_number Card.credit_limit LegacyPayout.account_holder ' +
        'Trader.first_name Trader.last_name Trader.national_id Trader.date_of_birth Trader.mobile BrokerLink.api_key BrokerLink.api_secret ' +
        'BrokerLink.daily_limit Address.street Person.email Patient.ssn Patient.phone Patient.diagnosis StaffLogin.recovery_pin PatientView.ssn',
    )
    expect(having('hashed')).toBe('Customer.password StaffLogin.password')
    expect(having('blind-index')).toBe('Customer.email_index Card.card_number_index Person.email_index')
    expect(stateOf(fields['Patient.email'])).toBe('encrypted')
    expect(stateOf(fields['Patient.address.street'])).toBe('encrypted')
  })

  test('take no comment, constant, local or relation for a field', async () => {
    expect(
      (await samples()).paths.filter((path) =>
        /\.(fax|passport_number|VENUES|label|cards|customer|ordering)$/.test(path),
      ),
    ).toEqual([])
  })
})

test.each([
  [
    'a quoted annotation',
    `${SECURE}class A(BaseModel):\n  x: "Annotated[bytes, Encrypted] | None"`,
    'encrypted',
  ],
  [
    'a type statement',
    `${SECURE}type S = Annotated[bytes, Hashed]\nclass A(BaseModel):\n  x: Optional[S]`,
    'hashed',
  ],
  [
    'renamed imports',
    'import typing as t\nfrom pydantic_encryption import BaseModel as B, Encrypt as E\nclass A(B):\n  x: t.Annotated[bytes, E]',
    'encrypted',
  ],
  [
    'a marker after other notes',
    `${SECURE}class A(BaseModel):\n  x: Annotated[str, Field(), Encrypt]`,
    'encrypted',
  ],
  [
    'a dict of markers',
    `${SECURE}class A(BaseModel):\n  x: dict[str, Annotated[bytes, Encrypt]]`,
    'clear silent-marker',
  ],
  [
    'a later import of the plain base',
    `${SECURE}from pydantic import BaseModel\nclass A(BaseModel):\n  x: Annotated[bytes, Encrypt]`,
    'clear silent-marker',
  ],
  [
    'a model made in a function',
    `${SECURE}def make():\n  class A(BaseModel):\n    x: Annotated[bytes, Encrypt]\n  return A`,
    'encrypted',
  ],
  ['a dataclass', `${SECURE}@dataclass\nclass A:\n  x: Annotated[bytes, Encrypt]`, 'clear silent-marker'],
  [
    'an unknown base',
    `${SECURE}from company import Base\nclass A(Base):\n  x: Annotated[bytes, Encrypt]`,
    'probably encrypted',
  ],
  [
    'the child of a disabled class',
    `${SECURE}class B(BaseModel, disable=True):\n  pass\nclass A(B):\n  x: Annotated[bytes, Encrypt]`,
    'encrypted',
  ],
  [
    'an override without the marker',
    `${SECURE}class B(BaseModel):\n  x: Annotated[bytes, Encrypt]\nclass A(B):\n  x: str`,
    'clear',
  ],
  [
    'both markers',
    `${SECURE}class A(BaseModel):\n  x: Annotated[bytes, Encrypt, Hash]`,
    'hashed hashed-ciphertext',
  ],
  [
    'brackets in 0.0.2',
    `# pydantic-encryption 0.0.2\n${SECURE}class A(BaseModel):\n  x: Annotated[bytes, Encrypt()]`,
    'clear silent-marker',
  ],
  [
    'brackets in 0.5.0',
    `# pydantic-encryption 0.5.0\n${SECURE}class A(BaseModel):\n  x: Annotated[bytes, Encrypt()]`,
    'encrypted',
  ],
  [
    'a later assignment',
    `${SECURE}class A(BaseModel):\n  x: Annotated[bytes, Encrypt]\ndef f(a: A, v):\n  a.x = v`,
    'encrypted silent-marker',
  ],
  [
    'a later assignment that is mended',
    `${SECURE}class A(BaseModel):\n  x: Annotated[bytes, Encrypt]\na = A()\na.x = v\na.encrypt_data()`,
    'encrypted',
  ],
  [
    'a validator',
    `${PLAIN}class A(BaseModel):\n  x: str\n  @field_validator("y", "x")\n  @classmethod\n  def f(cls, v):\n    return Fernet(KEY).encrypt(v.encode()).decode()`,
    'probably encrypted',
  ],
  [
    'a validator with a helper',
    `${PLAIN}def seal(v):\n  return vault.encrypt(v)\nclass A(BaseModel):\n  x: Annotated[str, AfterValidator(seal)]`,
    'probably encrypted',
  ],
  [
    'a model validator',
    `${PLAIN}class A(BaseModel):\n  x: str\n  @model_validator(mode="after")\n  def f(self):\n    self.x = encrypt_value(self.x)`,
    'probably encrypted',
  ],
  [
    'a validator that only looks',
    `${PLAIN}class A(BaseModel):\n  x: str\n  @validator("x")\n  def encrypt(cls, v):\n    "encrypt(v)"\n    return decrypt(v) if is_encrypted(v) else v`,
    'clear',
  ],
  ['the first column type', `${ALCHEMY}class A(Base):\n  x = Column(pe.SQLAlchemyEncrypted())`, 'encrypted'],
  [
    'a unique hash',
    `${ALCHEMY}class A(Base):\n  x = Column(pe.SQLAlchemyHashed, unique=True)`,
    'hashed unique-ciphertext',
  ],
  [
    'a unique blind index',
    `${ALCHEMY}class A(Base):\n  x = Column(pe.SQLAlchemyBlindIndexValue(m), unique=True)`,
    'blind-index',
  ],
  [
    'a table constraint',
    `${ALCHEMY}class A(Base):\n  x = Column("c", pe.SQLAlchemyEncryptedValue)\n  __table_args__ = (UniqueConstraint("org", "c"),)`,
    'encrypted unique-ciphertext',
  ],
  [
    'an ordered query',
    `${ALCHEMY}class A(Base):\n  x = Column(pe.SQLAlchemyEncryptedValue)\nq = select(A).order_by(A.x.desc())`,
    'encrypted ordered-ciphertext',
  ],
  ['a core table', `${ALCHEMY}t = Table("A", meta, Column("x", pe.SQLAlchemyEncryptedValue()))`, 'encrypted'],
  [
    'a type of its own',
    `${ALCHEMY}class T(TypeDecorator):\n  def process_bind_param(self, v, d):\n    return key.encrypt(v)\nclass A(Base):\n  x = Column(T)`,
    'probably encrypted',
  ],
  [
    'SQLModel',
    `${ALCHEMY}from sqlmodel import SQLModel, Field\nclass A(SQLModel, table=True):\n  x: str = Field(sa_type=pe.SQLAlchemyEncrypted(), unique=True)`,
    'encrypted unique-ciphertext',
  ],
  [
    'a Django query',
    `${DJANGO}from django_crypto_fields.fields import *\nclass A(models.Model):\n  x = IdentityField(unique=True)\nq = A.objects.filter(a=1).order_by("-x")`,
    'encrypted ordered-ciphertext',
  ],
  [
    'another Django library',
    `${DJANGO}from other import EncryptedCharField\nclass A(models.Model):\n  x = EncryptedCharField()`,
    'probably encrypted',
  ],
])('%s', async (_, text, expected) => {
  const { fields, findings, warnings } = await read(text, 'a.py')
  expect([stateOf(fields['A.x']), ...findings.map(({ code }) => code)].join(' ')).toBe(expected)
  expect(warnings).toEqual([])
})

test('bases, aliases and the pinned release are found in the files around', async () => {
  const folder = folderOf({
    'requirements.txt': 'pydantic-encryption[all]==0.0.2\n',
    'app/core/__init__.py': 'from .base import Base, Secret',
    'app/core/base.py': `${SECURE}Secret = Annotated[bytes, Encrypt]\nclass Base(BaseModel):\n  id: int`,
    'app/users.py': `${SECURE}from app.core import Base, Secret\nclass User(Base):\n  ssn: Secret\n  pin: Annotated[bytes, Encrypt()]`,
  })
  const { fields, findings } = await readFiles(`${folder}/app/users.py`)
  expect(Object.entries(fields).map(([path, field]) => `${path} ${stateOf(field)}`)).toEqual([
    'User.id clear',
    'User.ssn encrypted',
    'User.pin clear',
  ])
  expect(findings[0].message).toContain('with brackets in pydantic-encryption 0.0.2')
})

test.each([
  ['a broken line', 'class A(BaseModel):\n    a: int\n    b: = = 3\n    ssn: str\n', ['A.a', 'A.ssn'], 3],
  [
    'an unclosed bracket',
    'class A(BaseModel):\n    a: int = Field(\n    ssn: str\n\nclass B(BaseModel):\n    c: int\n',
    ['A.a', 'B.c'],
    2,
  ],
  ['a base that is not there', 'from .base import Base\nclass A(Base):\n    a: int\n', ['A.a'], 2],
])('%s is a warning, and the rest is read', async (_, text, expected, line) => {
  const { paths, warned } = await read(text, 'a.py')
  expect(paths).toEqual(expect.arrayContaining(expected))
  expect(warned[0]).toBeGreaterThanOrEqual(line)
  expect(warned[0]).toBeLessThanOrEqual(line + 1)
})

test('a Django user has the fields that Django gives it', async () => {
  const { fields } = await read(
    'from django.contrib.auth.models import AbstractUser\nclass U(AbstractUser):\n  pass',
  )
  expect([stateOf(fields['U.password']), stateOf(fields['U.email'])]).toEqual(['hashed', 'clear'])
})

test('forms, enums and services are not models', async () => {
  const text =
    'from django import forms\nclass F(forms.Form):\n  a = forms.CharField()\nclass E(str, Enum):\n  A: str = "a"\nclass S:\n  a: int\n  def run(self): pass'
  await expect(read(text, 'a.py')).rejects.toMatchObject({ code: 'input/no-fields' })
})
