/** A style sheet, which the bundler gathers. */
declare module '*.css' {}
