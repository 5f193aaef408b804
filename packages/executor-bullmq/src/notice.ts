/** A wait with no end in sight must not be silent, so notices go to stderr unless the caller takes them. */
export const writeNotice = (message: string): void => void process.stderr.write(`${message}\n`);
