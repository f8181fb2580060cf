import {expect, test} from 'vitest';
import {parseJson, textOfMarkup} from '../../../primitives/streaming/content';
import {childUrl} from '../../../primitives/streaming/urls';

test('JSON reads the same with a byte-order mark and in UTF-16', () => {
  const json = '{"name": "Zürich"}';
  const files = [json, `\ufeff${json}`].flatMap((text) => [
    Buffer.from(text),
    Buffer.from(text, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16()
  ]);
  for (const file of files) expect(parseJson(file)).toEqual({name: 'Zürich'});
});

test('JSON that is not Unicode is read as Windows-1252', () => {
  expect(parseJson(Buffer.from('["© Zürich"]', 'latin1'))).toEqual(['© Zürich']);
});

test('a stray byte in UTF-8, or a U+FFFD that was written, spoils no other letter', () => {
  const cut = Buffer.concat([Buffer.from('["Москва'), Buffer.of(0xd0), Buffer.from('"]')]);
  expect(parseJson(cut)).toEqual(['Москва\ufffd']);
  for (const encoding of ['utf8', 'utf16le']) {
    expect(parseJson(Buffer.from('["ü\ufffd"]', encoding))).toEqual(['ü\ufffd']);
  }
});

test('an error page is named and quoted', () => {
  const page = Buffer.from('\n<!DOCTYPE html><h1>Key expired</h1>');
  expect(() => parseJson(page)).toThrow(/HTML or XML page \("Key expired"\)/);
});

test('an attribution in HTML becomes its words', () => {
  expect(textOfMarkup('<a href="x">&copy; A &amp; B</a><img src=x>')).toBe('© A & B');
});

test.each([
  ['1/2.terrain', 'https://a.test/t/1/2.terrain?key=a%2Bb~&v=1'],
  ['../x?v=2', 'https://a.test/x?v=2&key=a%2Bb~'],
  ['https://b.test/x', 'https://b.test/x']
])('the child %s resolves against its parent, whose key stays on its origin', (child, expected) => {
  expect(childUrl(child, 'https://a.test/t/layer.json?key=a%2Bb~&v=1')).toBe(expected);
});
