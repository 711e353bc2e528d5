import type { ReactElement } from 'react'
import type { FieldChoice } from '../../../shared/contract/encrypt'
import type { OneWayAction } from '../../../shared/keys'
import { type Normalisation, NORMALISATIONS } from '../../../shared/tokens'
import { Checkbox } from '../../ui/Checkbox'
import { Select } from '../../ui/Select'
import { RoleField } from './RoleField'
import { changeFields } from './state'

export const ACTION_LABELS: Record<OneWayAction | 'encrypt', string> = {
  encrypt: 'Encrypt',
  hash: 'Hash',
  'blind-index': 'Blind index',
  mask: 'Mask',
}

const ACTIONS = (
  [
    ['encrypt', 'A token that the key holder can open'],
    ['hash', 'Argon2id: a guess can be checked, and no more'],
    ['blind-index', 'Equal values give equal output, for lookups'],
    ['mask', 'Asterisks; a card number keeps its last four digits'],
  ] as const
).map(([id, description]) => ({ id, label: ACTION_LABELS[id], description }))

const METHODS = [
  { id: 'hmac-sha256', label: 'HMAC-SHA256' },
  { id: 'argon2', label: 'Argon2' },
] as const

const STEPS: Record<Normalisation, { label: string; excludes?: Normalisation }> = {
  strip_whitespace: { label: 'Trim spaces' },
  strip_non_characters: { label: 'Letters only', excludes: 'strip_non_digits' },
  strip_non_digits: { label: 'Digits only', excludes: 'strip_non_characters' },
  normalize_to_lowercase: { label: 'Lower case', excludes: 'normalize_to_uppercase' },
  normalize_to_uppercase: { label: 'Upper case', excludes: 'normalize_to_lowercase' },
}

interface Props {
  path: string
  choice?: FieldChoice
  /** Whether the provider's tokens can hold a role. */
  takesRole: boolean
}

/** What is done to one chosen field. */
export function FieldAction({ path, choice, takesRole }: Props): ReactElement {
  const { action, role, indexMethod = 'hmac-sha256', normalise = [] } = choice ?? {}
  const change = (changed: Omit<FieldChoice, 'path'>): void => changeFields([path], changed)
  const toggle = (step: Normalisation, on: boolean): void => {
    const others = normalise.filter((other) => other !== step && other !== STEPS[step].excludes)
    change({ normalise: on ? [...others, step] : others })
  }
  return (
    <>
      <div className="row field-choice">
        <Select
          label="Action for this field"
          choices={ACTIONS}
          value={action ?? 'encrypt'}
          onChange={(id) => change({ ticked: true, action: id === 'encrypt' ? undefined : id })}
        />
        {!action && (takesRole || role !== undefined) && (
          <RoleField
            label="Data role for this field"
            placeholder="Data role"
            role={role}
            onChange={(next) => change({ role: next })}
          />
        )}
        {action === 'blind-index' && (
          <Select
            label="Index method"
            choices={METHODS}
            value={indexMethod}
            onChange={(id) => change({ indexMethod: id })}
          />
        )}
      </div>
      {action === 'blind-index' && (
        <div className="index-steps small" role="group" aria-label="Normalise first">
          {NORMALISATIONS.map((step) => (
            <span key={step} title={step}>
              <Checkbox isSelected={normalise.includes(step)} onChange={(on) => toggle(step, on)}>
                {STEPS[step].label}
              </Checkbox>
            </span>
          ))}
        </div>
      )}
    </>
  )
}
