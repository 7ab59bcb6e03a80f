/** The connection to the language server: starting it, asking it, and what it is busy with. */

import * as os from "node:os";
import * as vscode from "vscode";
import {
  ErrorCodes,
  LanguageClient,
  LSPErrorCodes,
  ResponseError,
  State,
} from "vscode-languageclient/node";
import { DOCUMENTS, messageOf, report, setting } from "./editor";
import { Installation } from "./installation";
import type { Requests } from "./protocol";

/** Errors that mean only that the answer is no longer wanted, or no longer fits the text. */
const CANCELLATION_CODES: number[] = [
  LSPErrorCodes.ContentModified,
  LSPErrorCodes.RequestCancelled,
  LSPErrorCodes.ServerCancelled,
];

export const OLD_SERVER = "The server is older than this extension. Update it.";

export class Server {
  /** Why there is no server. */
  problem: string | undefined;
  /** The percentage of the workspace that is indexed, while that goes on. */
  indexing: number | undefined;

  readonly log = vscode.window.createOutputChannel("Slicelens", { log: true });
  readonly changed = new vscode.EventEmitter<void>();
  /** A better answer is ready. */
  readonly refreshed = new vscode.EventEmitter<void>();
  /** A new process runs, and knows nothing of earlier requests. */
  readonly started = new vscode.EventEmitter<void>();

  private readonly installation: Installation;
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private wanted = false;
  private indexingToken: string | number | undefined;

  constructor(context: vscode.ExtensionContext) {
    this.installation = new Installation(context, this.log);
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method][1]> {
    const client = await this.running();
    try {
      return await (token
        ? client.sendRequest(method, params, token)
        : client.sendRequest(method, params));
    } catch (error) {
      if (error instanceof ResponseError && error.code === ErrorCodes.MethodNotFound) {
        throw new Error(OLD_SERVER, { cause: error });
      }
      throw error instanceof ResponseError && CANCELLATION_CODES.includes(error.code)
        ? new vscode.CancellationError()
        : error;
    }
  }

  /** Starts the server unless that has been tried. */
  wake(): void {
    if (!this.wanted) {
      void this.restart();
    }
  }

  /** Tries once more to start the server if need be. That reports its own failure. */
  private async running(): Promise<LanguageClient> {
    if (!(await this.client) || this.problem !== undefined) {
      await this.restart();
    }
    const client = await this.client;
    if (!client) {
      throw new vscode.CancellationError();
    }
    return client;
  }

  async restart(prepare?: () => Promise<void>): Promise<void> {
    this.wanted = true;
    this.client = this.stop()
      .then(prepare)
      .then(() => this.start())
      .catch((error: unknown) => {
        this.setProblem(messageOf(error));
        report(error);
        return undefined;
      });
    await this.client;
  }

  install(): Promise<void> {
    return this.restart(() => this.installation.install());
  }

  async sendSettings(): Promise<void> {
    const client = await this.client;
    const settings = { slicelens: serverSettings() };
    await client?.sendNotification("workspace/didChangeConfiguration", { settings });
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = await this.installation.find();
    if (command === undefined) {
      this.setProblem("The server is not installed.");
      void this.offerToInstall();
      return undefined;
    }
    this.log.info(`Starting ${command}`);
    const client = new LanguageClient(
      "slicelens",
      "Slicelens",
      { command, args: ["serve", "--stdio"], options: { cwd: os.homedir() } },
      {
        documentSelector: DOCUMENTS,
        outputChannel: this.log,
        initializationOptions: () => ({ plugin: true, ...serverSettings() }),
        middleware: {
          handleWorkDoneProgress: (token, value, next) => {
            if (value.kind === "begin" && value.title.startsWith("Indexing")) {
              this.indexingToken = token;
            }
            if (token === this.indexingToken) {
              this.indexing = value.kind === "end" ? undefined : (value.percentage ?? 0);
              this.changed.fire();
            } else {
              next(token, value);
            }
          },
        },
      },
    );
    client.onNotification("slicelens/refresh", () => this.refreshed.fire());
    client.onDidChangeState(({ newState }) => {
      this.indexing = undefined;
      this.setProblem(newState === State.Stopped ? "The server has stopped." : undefined);
      if (newState === State.Running) {
        this.started.fire();
      }
    });
    await client.start();
    return client;
  }

  private async offerToInstall(): Promise<void> {
    const choice = await vscode.window.showInformationMessage(
      "Slicelens needs its server. Install the bundled one into a private Python environment? " +
        "Its dependencies are downloaded with pip.",
      "Install",
      "Set Path",
    );
    if (choice === "Install") {
      await this.install();
    } else if (choice === "Set Path") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "slicelens.serverPath");
    }
  }

  private setProblem(problem: string | undefined): void {
    this.problem = problem;
    this.changed.fire();
  }
}

function serverSettings(): object {
  return { hover: setting("hover", true), exclude: setting("exclude", []) };
}
