// @ts-check
// The ways in which a request comes to nothing.
import { t } from "../words/kit.js";

/** A Failure is the node's error, in English, or the lack of an answer. */
export class Failure extends Error {
  /**
   * @param {number} status 0 where the node did not answer
   * @param {string} message
   * @param {string} [field] the name of the field at fault
   * @param {any} [answer] all that the node said
   */
  constructor(status, message, field, answer) {
    super(message);
    this.status = status;
    this.field = field;
    this.answer = answer;
  }
}

/** Unknown is a change that may or may not have taken effect. */
export class Unknown extends Failure {
  /** @param {string} key under which it is safe to send again */
  constructor(key) {
    super(0, t("The outcome is unknown: the exchange has not answered. Look before you try again."));
    this.key = key;
  }
}

/** Refused is a refusal by the exchange's rules. */
export class Refused extends Error {
  /** @param {{reason: string, text: string, field?: string}} rejected */
  constructor({ reason, text, field }) {
    super(text);
    this.reason = reason;
    this.text = text;
    this.field = field;
  }
}

/**
 * Waits for a response, and returns its JSON or throws a Failure.
 * @param {Promise<Response>} sent
 * @param {(response: Response) => Promise<any>} [read] for a body that is not JSON
 * @returns {Promise<any>}
 */
export async function answerOf(sent, read = (response) => response.json()) {
  let response;
  try {
    response = await sent;
    if (response.ok) return await read(response);
  } catch (cause) {
    throw cause instanceof Failure ? cause : new Failure(0, t("this node does not answer"));
  }
  const answer = await response.json().catch(() => ({})); // A proxy's error is no JSON.
  throw new Failure(response.status, answer.error ?? `HTTP ${response.status}`, answer.field, answer);
}
