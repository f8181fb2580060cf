import {readFileSync} from 'node:fs';
import {expect, test} from 'vitest';
import {stripGlsl} from '../../build/glsl.mjs';
import {projectPath} from '../../build/paths.mjs';
import {sourceFiles} from '../../build/source-files.mjs';

test.each([
  ['line comments', '// a\n  float b; // c /* d\nfloat e;', 'float b;float e;\n'],
  ['a block comment as one space', 'float/* a // b\n c */d;', 'float d;\n'],
  ['directives', '#if A // a\r\n\r\n  b();\r\n#endif', '#if A\nb();\n#endif\n'],
  ['a directive around a comment', '#define A /* a\n b */ 1\nc', '#define A   1\nc\n'],
  ['spaces', 'x = f( a, 1.0 ) * b [0]\n  + c ? .5 : 2. ;', 'x=f(a,1.0)*b[0]+c?.5:2.;\n'],
  ['operators that must stay apart', 'a = b - -c + ++d;', 'a=b- -c+ ++d;\n'],
  ['a macro that takes no argument', 'a;\n  #define A (b + c)\nd', 'a;\n#define A (b + c)\nd\n'],
  ['a continued macro', '#define A float\\\n  b\\\n\nc', '#define A float\\\n  b\\\n\nc\n']
])('stripping GLSL handles %s', (_, source, stripped) => {
  expect(stripGlsl(source)).toBe(stripped);
});

/** As the GLSL ES 3.00 grammar cuts a text up, with a whole directive as one token. */
function tokensOf(source) {
  const token =
    /\/\/.*|\/\*[^]*?\*\/|#[^\n]*?(?= *(\/\/|\n))|[\w.]+|<<=?|>>=?|([-+&|^])\2|[-+*/%&|^<>=!]=|\S/g;
  return source.match(token).filter((text) => !/^\/[/*]/.test(text));
}

test('stripping leaves every shader its tokens', () => {
  const files = sourceFiles('shaders').filter((file) => file.endsWith('.glsl'));
  expect(files.length).toBeGreaterThan(50);
  for (const file of files) {
    const source = readFileSync(projectPath(file), 'utf8');
    expect(tokensOf(stripGlsl(source)), file).toEqual(tokensOf(source));
  }
});
