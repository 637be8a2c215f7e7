// The bundler hands a grammar over as its text.

declare module "*.ll1" {
  const text: string;
  export default text;
}

declare module "*.bnf" {
  const text: string;
  export default text;
}

declare module "*.g4" {
  const text: string;
  export default text;
}
