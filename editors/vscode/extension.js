const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const [command, ...args] = workspace.getConfiguration("specengine").get("command");
  client = new LanguageClient("specengine", "specengine", { command, args }, { documentSelector: [{ language: "station" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
