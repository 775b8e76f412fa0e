// A key that moves the keyboard must not also act where it lands, or Enter would open a ticket and send it.

/** @type {EventTarget | null} */
let pressedOn = null;

/** Also keeps an Enter that is held down from sending anything. */
export function guardKeys() {
  addEventListener(
    "keydown",
    (event) => {
      pressedOn = event.target;
      if (event.key === "Enter" && event.repeat && !(pressedOn instanceof HTMLTextAreaElement)) event.preventDefault();
    },
    true,
  );
  addEventListener("keypress", (event) => event.target !== pressedOn && event.preventDefault(), true);
}
