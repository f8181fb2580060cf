/**
 * Hashes in version 1 of the format, and the views that they open. People have links like these in
 * their bookmarks, so a row is never changed or removed. A later version gets a file of its own.
 *
 * Each view is longitude, latitude, height, heading, pitch, roll and mode.
 */
export const WRITTEN = [
  ['#view=10,25,11000000', [10, 25, 11_000_000, 0, -90, 0, '3d']],
  ['#view=0,0,0', [0, 0, 0, 0, -90, 0, '3d']],
  [
    '#view=11.3927781,47.2682812,812.35,heading:301.25,pitch:-12.5,roll:3',
    [11.3927781, 47.2682812, 812.35, 301.25, -12.5, 3, '3d']
  ],
  ['#view=35.5,31.5,-395.5,pitch:0', [35.5, 31.5, -395.5, 0, 0, 0, '3d']],
  ['#view=-179.99999,-89.5,250000', [-179.99999, -89.5, 250_000, 0, -90, 0, '3d']],
  ['#view=-70.65,-33.45,40000,heading:90,mode:2d', [-70.65, -33.45, 40_000, 90, -90, 0, '2d']],
  ['#view=0,-140,20000000,pitch:-50,mode:columbus', [0, -140, 2e7, 0, -50, 0, 'columbus']]
];

/** As people type them, other programs respell them, and later versions extend them. */
export const ALSO_READ = [
  ['#view=11%2C47%2C900%2Cpitch%3A-30', [11, 47, 900, 0, -30, 0, '3d']],
  ['#view=11,%2047,%20900', [11, 47, 900, 0, -90, 0, '3d']],
  ['#view=+11.,.5,2e6,', [11, 0.5, 2e6, 0, -90, 0, '3d']],
  ['#view=12,47,900,mode:columbus,pitch:-30,heading:5', [12, 47, 900, 5, -30, 0, 'columbus']],
  ['#view=13,47,900,heading:5,heading:6', [13, 47, 900, 6, -90, 0, '3d']],
  ['#tab=2&preview=1,2,3&view=14,47,900&view=1,2,3', [14, 47, 900, 0, -90, 0, '3d']],
  ['#view=15,47,900,time:2030-01-01T12:00,night,pitch:-30', [15, 47, 900, 0, -30, 0, '3d']],
  ['#view=16,47,900,mode:mercator,heading:north', [16, 47, 900, 0, -90, 0, '3d']]
];

/** These leave the camera and the mode alone. */
export const IGNORED = [
  '#view',
  '#view=',
  '#view=11,47',
  '#view=11,,900',
  '#view=11,95,900,mode:2d',
  '#view=11,95,900,mode:columbus',
  '#view=11,47,1e300',
  '#view=11,47,-7000000',
  '#view=0x10,47,900',
  '#view=NaN,Infinity,900',
  '#view=11,47,900m',
  '#view=%E0%A4%A',
  '#view=v2,11,47,900',
  '#View=11,47,900'
];
