// What both engines show.
export const VIEW = {longitude: 20, latitude: 20, height: 14_000_000};
export const FOVY_DEGREES = 45;
export const SEA = '#0000ff';
export const STYLE = {fill: 'rgba(255, 0, 0, 0.8)', stroke: '#ffffff', strokeWidth: 1};
