import './layout.css'
import type { ReactElement, ReactNode } from 'react'
import { Tabs as AriaTabs, Tab, TabList, TabPanel } from 'react-aria-components'

interface Props<Id extends string> {
  label: string
  tabs: readonly { id: Id; label: ReactNode }[]
  value: Id
  onChange: (id: Id) => void
  actions?: ReactNode
  /** The content of the chosen tab. */
  children: ReactNode
}

/** A pane whose header chooses what it shows. */
export function Tabs<Id extends string>({
  label,
  tabs,
  value,
  onChange,
  actions,
  children,
}: Props<Id>): ReactElement {
  return (
    <AriaTabs className="pane" selectedKey={value} onSelectionChange={(id) => onChange(id as Id)}>
      <div className="pane-header">
        <TabList className="tabs spacer" aria-label={label}>
          {tabs.map((tab) => (
            <Tab key={tab.id} id={tab.id} className="tab">
              {tab.label}
            </Tab>
          ))}
        </TabList>
        {actions}
      </div>
      <TabPanel key={value} id={value} className="tab-panel">
        {children}
      </TabPanel>
    </AriaTabs>
  )
}
