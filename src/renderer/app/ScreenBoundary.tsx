import { Component, type ReactNode } from 'react'
import { type ErrorData, toErrorData } from '../../shared/errors'
import { Button } from '../ui/Button'
import { Failure } from '../ui/Empty'

interface State {
  error?: ErrorData
}

/** Keeps a fault in one screen from taking the others, and the work in them, with it. */
export class ScreenBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = {}

  static getDerivedStateFromError(error: unknown): State {
    return { error: toErrorData(error) }
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children
    return (
      <div className="screen">
        <Failure error={this.state.error}>
          <Button onPress={() => this.setState({ error: undefined })}>Try again</Button>
        </Failure>
      </div>
    )
  }
}
