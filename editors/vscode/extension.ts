// Starts `ellone lsp` for grammars in any notation.

import { type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

export async function activate(context: ExtensionContext): Promise<void> {
  const command = workspace.getConfiguration("ellone").get("path", "ellone");
  // Another extension may claim these files for a language of its own.
  const options = { documentSelector: [{ language: "ellone" }, { pattern: "**/*.{bnf,g4}" }] };
  const client = new LanguageClient("ellone", "Ellone", { command, args: ["lsp"] }, options);
  context.subscriptions.push(client);
  try {
    await client.start();
  } catch {
    await window.showErrorMessage(`Cannot run "${command} lsp". Install Ellone, or set "ellone.path".`);
  }
}
