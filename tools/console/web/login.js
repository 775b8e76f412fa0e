// Logging in and out.

import { messageOf, post, sessionChanges } from "./lib/api.js";
import { Dialog, Field, Outcome, submits } from "./lib/controls.js";
import { html, useState } from "./lib/dom.js";
import { useSession } from "./lib/feed.js";
import { words } from "./lib/format.js";

const changed = () => sessionChanges.dispatchEvent(new Event("change"));

/** @param {{ close: () => void }} props */
function Login({ close }) {
  const [user, setUser] = useState("");
  const [password, setPassword] = useState("");
  const [error, setError] = useState("");
  const send = () => post("/api/login", { user: user.trim(), password }).then(changed, (it) => setError(messageOf(it)));
  return html`<${Dialog} title="Log in" close=${close}>
    <form class="form" onSubmit=${submits(send)}>
      <${Field} label="User" value=${user} set=${setUser} autocomplete="username" required />
      <${Field} label="Password" value=${password} set=${setPassword} type="password" autocomplete="current-password" required />
      <${Outcome} result=${error ? { isGood: false, text: error } : undefined} />
      <button type="submit" class="primary">Log in</button>
    </form>
  <//>`;
}

export function Account() {
  const { mode, role, user, participant } = useSession();
  const [isOpen, setOpen] = useState(false);
  if (role !== "public") {
    return html`<span class="account">${user} <span class="dim">${participant ?? words(role)}</span></span>
      ${mode === "venue" && html`<button type="button" onClick=${() => post("/api/logout").then(changed, changed)}>Log out</button>`}`;
  }
  return html`<button type="button" class="primary" onClick=${() => setOpen(true)}>Log in</button>
    ${isOpen && html`<${Login} close=${() => setOpen(false)} />`}`;
}
