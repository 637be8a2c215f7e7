// Starts `ellone lsp` for `.ll1` files.

import { type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

export async function activate(context: ExtensionContext): Promise<void> {
  const command = workspace.getConfiguration("ellone").get("path", "ellone");
  const fileEvents = workspace.createFileSystemWatcher("**/*.ll1");
  const options = { documentSelector: [{ language: "ellone" }], synchronize: { fileEvents } };
  const client = new LanguageClient("ellone", "Ellone", { command, args: ["lsp"] }, options);
  context.subscriptions.push(fileEvents, client);
  try {
    await client.start();
  } catch {
    await window.showErrorMessage(`Cannot run "${command} lsp". Install Ellone, or set "ellone.path".`);
  }
}
