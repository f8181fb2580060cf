import {afterEach, expect, test} from 'vitest';
import {page, userEvent} from 'vitest/browser';
import {Panel} from '../../sandcastle/panel';

afterEach(() => document.querySelector('.panel').remove());

test('each control reports its changes, in its own type', async () => {
  const changes = [];
  const record = (value) => changes.push(value);
  const panel = new Panel();
  panel.toggle('Shadows', false, record);
  panel.slider('Height', {min: 0, max: 5000, step: 500, value: 2000, unit: 'm'}, record);
  panel.select('Count', [1000, 100000], 1000, record);
  panel.text('Address', {}, record);
  panel.button('Fly', () => record('flown'));

  await page.getByRole('switch').click();
  page.getByRole('slider').element().focus();
  await userEvent.keyboard('{ArrowRight}');
  await page.getByRole('combobox').selectOptions('100,000');
  await userEvent.type(page.getByRole('textbox'), 'tiles{Enter}');
  await page.getByRole('button', {name: 'Fly'}).click();

  expect(changes).toEqual([true, 2500, 100000, 'tiles', 'flown']);
  await expect.element(page.getByText('2,500 m')).toBeVisible();
});

test('a read-out follows its figure', async () => {
  let count = 1;
  new Panel().readout('Commands', () => count);
  count = 12345;
  await expect.element(page.getByText('12,345')).toBeVisible();
});

test('it starts folded on a phone, where it would hide the picture', async () => {
  const {innerWidth: width, innerHeight: height} = window;
  await page.viewport(390, 700);
  new Panel();
  await page.viewport(width, height);
  expect(document.querySelector('.panel').open).toBe(false);
});

test('text stays text', () => {
  const markup = '<b>bold</b>';
  const panel = new Panel(markup);
  panel.heading(markup);
  panel.note('')(markup);
  panel.readout(markup)(markup);
  panel.select('Choice', [markup], markup, () => {});
  expect(document.querySelector('.panel b')).toBeNull();
  expect(document.querySelector('.panel').textContent.split(markup)).toHaveLength(7);
});
