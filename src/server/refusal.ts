/** An answer other than success, whose message is for the client. */
export class Refusal extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

/** An error's cause and cure on one line, as a client gets them. */
export function inOneLine({ message }: Error): string {
  return message.replace(/\n\s*/g, '. ');
}
