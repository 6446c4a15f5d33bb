import { DidChangeConfigurationNotification, type Connection, type InitializeParams } from "vscode-languageserver";
import { qualitySchema, type QualitySettings } from "../jobs/options/quality.js";

const SECTION = "anisomesh.quality";

type Given = Record<string, unknown> | null | undefined;
type Pushed = { anisomesh?: { quality?: Given } } | null | undefined;

/** The user's thresholds: asked of a client that answers for each file, and otherwise as it last sent them. */
export class Settings {
  private canAsk = false;
  private canRegister = false;
  private pushed: Pushed;
  private readonly complaints = new Set<string>();

  constructor(
    private readonly connection: Connection,
    onChange: () => void,
  ) {
    connection.onDidChangeConfiguration(({ settings }) => {
      this.pushed = settings;
      onChange();
    });
  }

  meet({ capabilities: { workspace }, initializationOptions }: InitializeParams): void {
    this.canAsk = workspace?.configuration ?? false;
    this.canRegister = workspace?.didChangeConfiguration?.dynamicRegistration ?? false;
    this.pushed = initializationOptions;
  }

  follow(): void {
    if (this.canRegister)
      void this.connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION });
  }

  /** A value that will not do is reported once, and its default stands in. */
  async for(scopeUri: string): Promise<QualitySettings> {
    const given: Given = this.canAsk
      ? await this.connection.workspace.getConfiguration({ scopeUri, section: SECTION })
      : this.pushed?.anisomesh?.quality;
    const values = { ...given };
    for (const { path, message } of qualitySchema.safeParse(values).error?.issues ?? []) {
      const key = String(path[0]);
      this.complain(`The setting ${SECTION}.${key} is ignored. ${message}`);
      delete values[key];
    }
    return qualitySchema.parse(values);
  }

  private complain(message: string): void {
    if (!this.complaints.has(message)) this.connection.window.showWarningMessage(message);
    this.complaints.add(message);
  }
}
