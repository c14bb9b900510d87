/** The build and the tests both read such a file as text. */
declare module '*.php?raw' {
  const text: string;
  export default text;
}
