// Participants, their logins and their connections.

import { post } from "../../lib/api.js";
import { emptyText, figure, text, useSearch } from "../../lib/columns.js";
import { Badge, Empty, Facts, Panel } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useFeed, useTable } from "../../lib/feed.js";
import { count, date, dateTime, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { Command } from "./command.js";
import { Act, useDesk } from "./confirm.js";
import { useStatus } from "./parts.js";
import { blank } from "./values.js";

/** @template Row @typedef {import("../../lib/table.js").Column<Row>} Column */

/** @param {MemberRow} it */
const standingOf = (it) =>
  it.standing !== "admitted"
    ? it.standing
    : it.suspended
      ? "suspended"
      : it.maker_suspended
        ? "not_quoting"
        : "admitted";

/** @param {string} standing */
const showStanding = (standing) =>
  standing === "admitted"
    ? "Admitted"
    : html`<${Badge} tone=${standing === "suspended" || standing === "excluded" ? "bad" : "warn"}>${words(standing)}<//>`;

const LOGIN_ACTIONS = {
  add: ["Add login", "Adds a login for the binary and FIX gateways. Its password is shown once."],
  rotate: ["New password", "Gives the login a new password, which is shown once. The old one stops working."],
  revoke: ["Revoke", "Removes the login, which can no longer connect."],
};

/** @param {{ action: keyof typeof LOGIN_ACTIONS, given: Values, where: string, reload: () => void }} props */
function LoginButton({ action, given, where, reload }) {
  const [{ propose }, [title, about]] = [useDesk(), LOGIN_ACTIONS[action]];
  /** @type {Change<{ password?: string }>} */
  const change = {
    title,
    about,
    given,
    where,
    blanks: action === "add" ? [blank("user", "User", "The login's name.")] : [],
    send: (values, reason) =>
      /** @type {Promise<{ password?: string }>} */ (
        post("/api/supervision/logins", { action, reason, ...values, segment: action === "add" ? where : undefined })
      ).finally(reload),
    show: ({ password }) =>
      password && html`<p>Its password, shown only now: <code class="secret">${password}</code></p>`,
  };
  return html`<${Act} onClick=${() => propose(change)}>${title}<//>`;
}

/** @param {{ it: MemberRow, users: ConsoleUser[], reload: () => void }} props */
function Member({ it, users, reload }) {
  const [{ segment }, given] = [useFeed(), { participant: it.participant }];
  const isAdmitted = it.standing === "admitted";
  return html`<div class="form">
    <div class="row actions">
      ${it.standing === "applicant" && html`<${Command} op="decide" given=${given}>Decide<//>`}
      ${
        isAdmitted &&
        html`<${Command} op=${it.suspended ? "resume" : "suspend"} given=${given} ask=${[]}>${it.suspended ? "Resume" : "Suspend"}<//>
        <${Command} op="kill" given=${given}>Kill quotes<//>
        <${Command} op="exclude" given=${given}>Exclude<//>
        <${Command} op="role" given=${given}>Change role<//>`
      }
      <${Command} op="notice" given=${given}>Send a notice<//>
      <${LoginButton} action="add" given=${given} where=${segment} reload=${reload} />
    </div>
    <${Facts} pairs=${[
      ["Role", words(it.role)],
      ["Standing", showStanding(standingOf(it))],
      ["Suspended on", date(it.suspended_on)],
      ["Clears through the CCP", it.ccp ? "Yes" : "No"],
      ["Clearing member", it.clearing_member],
      ["Settlement account", it.settlement_account],
      ["Capital, €", count(it.capital)],
      ["Own limit on quantity", count(it.max_qty)],
      ["Own limit on value", count(it.max_value)],
      ["Answer its application by", date(it.decide_by)],
      ["Next review by", date(it.review_by)],
      ["Recapitalise by", date(it.recapitalise_by)],
      ["Restore maker status by", date(it.restore_by)],
      ["Leaves the makers' register on", date(it.leaves_register_on)],
      ["Resigns on", date(it.leaves_on)],
      ["Console users", users.map(({ user }) => user).join(", ")],
    ]} />
  </div>`;
}

/** @param {{ logins: GatewayLogin[], empty: string, reload: () => void }} props */
function Logins({ logins, empty, reload }) {
  /** @type {Column<GatewayLogin>[]} */
  const columns = [
    text("Login", 8, (it) => it.user),
    {
      title: "Connection",
      cell: (it) =>
        it.connected
          ? html`<span class="good">● ${it.protocol ?? "Connected"}</span> ${it.since && `since ${dateTime(it.since)}`}`
          : html`<span class="dim">○ Not connected</span>`,
    },
    { title: "Kind", width: 9, cell: (it) => (it.segment === "*" ? "Drop copy" : "Trading") },
    {
      title: "",
      width: 23,
      cell: (it) =>
        it.protocol !== "console" &&
        ["rotate", "revoke"].map(
          (action) => html`<${LoginButton} action=${action} given=${{ user: it.user }} reload=${reload}
            where=${it.segment === "*" ? "every segment" : it.segment} />`,
        ),
    },
  ];
  return html`<${Table} label="Logins" columns=${columns} rows=${logins} empty=${empty} keyOf=${(/** @type {GatewayLogin} */ it) => it.user} />`;
}

export function Members() {
  const [status, { segment }, members, [code, setCode]] = [
    useStatus(),
    useFeed(),
    useTable("members"),
    useRoute("member"),
  ];
  const [search, matches] = useSearch("Search participants");
  const here = status.data?.logins.filter((it) => it.segment === segment || it.segment === "*") ?? [];
  const byFirm = Map.groupBy(here, (it) => it.participant);
  /** @param {MemberRow} it */
  const loginsOf = (it) => byFirm.get(it.participant) ?? [];
  /** @param {MemberRow} it */
  const connected = (it) => loginsOf(it).filter((login) => login.connected);
  const rows = [...members.values()]
    .filter((it) => matches(it.participant, words(it.role), standingOf(it), ...loginsOf(it).map(({ user }) => user)))
    .sort((a, b) => a.participant.localeCompare(b.participant));
  const chosen = members.get(code ?? "") ?? rows.at(0);
  /** @type {Column<MemberRow>[]} */
  const columns = [
    text("Code", 10, (it) => it.participant),
    text("Role", undefined, (it) => words(it.role)),
    text("Standing", 15, standingOf, showStanding),
    text("Clearing", 9, (it) => (it.ccp ? "CCP" : "Bilateral")),
    text("Review by", 10, (it) => it.review_by, date),
    figure("Logins", 7, (it) => loginsOf(it).length),
    text(
      "Connected",
      undefined,
      (it) =>
        connected(it)
          .map(({ user }) => user)
          .join(", "),
      (users) => (users ? html`<span class="good">● ${users}</span>` : html`<span class="dim">○ No</span>`),
    ),
  ];
  const users = status.data?.users?.filter((it) => it.participant === chosen?.participant) ?? [];
  return html`<div class="page with-two-details">
    <${Panel} title=${`Participants of ${segment}`} tools=${search} area="list">
      <${Table} label="Participants" columns=${columns} rows=${rows} selected=${chosen?.participant}
        keyOf=${(/** @type {MemberRow} */ it) => it.participant} onSelect=${(/** @type {MemberRow} */ it) => setCode(it.participant)}
        empty=${members.size ? "No participant fits the search." : "Nobody is admitted. See Controls, Admission."} />
    <//>
    <${Panel} title=${chosen?.participant ?? "Participant"}>
      ${chosen ? html`<${Member} it=${chosen} users=${users} reload=${status.reload} />` : html`<${Empty}>Choose a participant.<//>`}
    <//>
    <${Panel} title="Its logins">
      <${Logins} logins=${chosen ? loginsOf(chosen) : []} reload=${status.reload} empty=${emptyText(status, "It has no login to the gateways.")} />
    <//>
  </div>`;
}
