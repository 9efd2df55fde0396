// What the laboratory says about its own work: progress, notices, and results for those who listen.

import { computed, signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import type { Runner } from "../../engine/runner";
import { subscribe } from "../../state/signals";
import type { Store } from "../../state/store";
import { say } from "../../words";
import type { Context } from "../common/context";
import { button, type Content, classes, watch } from "../common/templates";
import { methodButtons } from "../problem/methods";
import { resultSummary } from "../result/result";

/** A result is announced once it has stood for this many milliseconds, so that a drag does not chatter. */
const REST = 700;

function progressView({ run }: Store, runner: Runner): Content {
  if (!run.isSlow.value) return nothing;
  const { text, share } = run.progress.value;
  return html`
    <div class="progress">
      <progress aria-label=${say("activity.solving")} value=${Number.isFinite(share) ? share : nothing}></progress>
      <span>${text}</span>
      ${button(say("cancel"), () => runner.cancel())}
    </div>`;
}

/** The notice, followed by the question that an expensive scenario waits on. */
function noticeView(store: Store, runner: Runner): Content {
  const [latest, question] = [store.messages.notice.value, store.question.value];
  // The problem's editor shows an offer of other methods itself.
  const notice = latest?.methods && store.offersMethods && store.isEditingProblem.value ? undefined : latest;
  const text = [notice?.text, question].filter(Boolean).join(" ");
  const buttons = (): Content => {
    if (question)
      return [button(say("heavy.run"), () => store.agree()), button(say("heavy.decline"), () => runner.decline())];
    if (notice?.action) return button(notice.action.label, notice.action.act);
    return button("×", () => store.messages.dismiss(), { name: say("dismiss") });
  };
  return html`<div class=${classes({ notice: true, news: notice?.isNews && !question, "with-methods": notice?.methods })} ?hidden=${!text}><div><span
    role="alert">${text}</span>${methodButtons(store, say("problem.kept"), (!question && notice?.methods) || [])}</div>${text ? buttons() : nothing}</div>`;
}

/** What was announced before goes at once when the scenario changes. */
function announcementView({ store, lifetime }: Context): Content {
  const announcement = signal("");
  const judged = computed(() => store.run.verdict.value?.query === store.query.value && store.query.value);
  let timer: number | undefined;
  const announceSoon = (isJudged: unknown): void => {
    clearTimeout(timer);
    announcement.value = "";
    if (isJudged) timer = setTimeout(() => (announcement.value = resultSummary(store)), REST);
  };
  subscribe(judged, announceSoon, lifetime);
  return html`<p class="unseen" role="status">${watch(() => announcement.value)}</p>`;
}

export function activityView(context: Context, runner: Runner): Content {
  const [progress, notice] = [progressView, noticeView].map((view) => watch(() => view(context.store, runner)));
  return html`<div class="activity">${progress}${notice}${announcementView(context)}</div>`;
}
