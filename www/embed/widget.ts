// The laboratory as a widget, for Jupyter, MyST and whatever else loads anywidget's modules.

import { describeScenario } from "../../pkg/patchlab";
import { SolverError } from "../engine/faults";
import { loadWasm } from "../engine/wasm";
import { pack } from "../lessons/format/packing";
import { lessonFor } from "../lessons/marks/enrol";
import type { Scenario, SolveOptions, Widget } from "../public";
import { solve } from "../solve";
import { OPTION_NAMES } from "../state/options";
import { toText } from "../state/values";
import { element } from "../ui/common/dom";

/** Milliseconds that a scenario must rest before it is sent on and its report is made. */
const REST = 250;

export const widget: Widget = {
  render({ model, el }) {
    const lab = element("patch-lab", { "data-widget": "", "data-lm-suppress-shortcuts": "true" });
    const refusal = element("div", { role: "alert" });
    // MyST's models have no report, and throw when they are saved or a listener is removed.
    const isLive = model.get("report") !== undefined;
    const listeners: [event: string, listener: () => void][] = [];
    let [timer, isUsers, isSetting, requests] = [0, false, false, 0];

    const send = (values: Record<string, unknown>): void => {
      isSetting = true;
      for (const [name, value] of Object.entries(values)) model.set(name, value);
      isSetting = false;
      model.save_changes();
    };
    const report = async (): Promise<void> => {
      const request = requests;
      // What a script has set stays as it was written, or a late echo could undo the script's next change.
      if (isUsers) send({ scenario: lab.scenario, report: null });
      const given = model.get("scenario") as Scenario;
      const answer = await solve(given, (model.get("options") ?? {}) as SolveOptions).then(
        (report) => ({ report, fault: "" }),
        (error: Error) => ({ report: null, fault: error.message }),
      );
      if (request === requests) send(answer);
    };
    const changed = (byUser: boolean): void => {
      isUsers = byUser;
      requests++;
      clearTimeout(timer);
      if (isLive) timer = setTimeout(report, REST);
    };
    const follow = (trait: string, apply: (value: unknown) => void): void => {
      const listener = (): unknown => isSetting || apply(model.get(trait));
      listeners.push([`change:${trait}`, listener]);
      model.on(`change:${trait}`, listener);
      listener();
    };

    lab.addEventListener("scenariochange", () => {
      refusal.textContent = "";
      changed(true);
    });
    follow("scenario", (scenario) => {
      const text = toText((scenario ?? "") as Scenario);
      // A scenario with a fault leaves a figure that is on show as it is.
      const [fault] = lab.shadowRoot?.querySelector(".lab") ? describeScenario(text).faults : [];
      refusal.textContent = fault ? new SolverError(fault).message : "";
      if (!lab.isConnected) lab.setAttribute("scenario", text);
      else if (!fault) lab.scenario = text;
      changed(false);
    });
    follow("options", () => changed(isUsers));
    follow("height", (height) => lab.style.setProperty("--patchlab-height", height ? `${Number(height)}px` : null));
    const setOption = (name: string, value: unknown): void => {
      if ((value ?? "") === "") lab.removeAttribute(name);
      else if (lab.getAttribute(name) !== String(value)) lab.setAttribute(name, String(value));
    };
    // A lesson's text is handed over as its address, so that the other options apply to it as to any lesson.
    const showLesson = (): void => {
      const text = String(model.get("markdown") ?? "");
      setOption("lesson", text ? pack(text) : model.get("lesson"));
    };
    follow("lesson", showLesson);
    follow("markdown", (text) => {
      showLesson();
      if (!text || !isLive) return;
      loadWasm()
        .then(() => lessonFor(String(text), String(model.get("variant") ?? "")))
        .catch(({ message }) => send({ fault: message }));
    });
    for (const name of OPTION_NAMES.filter((name) => name !== "lesson"))
      follow(name.replace("-", "_"), (value) => setOption(name, value));
    el.append(refusal, lab);
    return () => {
      requests++;
      clearTimeout(timer);
      for (const entry of isLive ? listeners : []) model.off(...entry);
      refusal.remove();
      lab.remove();
    };
  },
};
