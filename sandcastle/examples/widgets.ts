/**
 * Widgets, links and screenshots
 * A compass, zoom, home, mode and a scale bar, all within reach of Tab. The view is kept in the
 * page's address (in the gallery, that of the frame), and the picture can be saved.
 */
import {formatView, keepViewInUrl, type WidgetsOptions} from 'farplane';
import {createGlobeViewer} from 'farplane/primitives';
import {Panel} from '../panel';

const viewer = createGlobeViewer('#map', {
  view: {longitude: 31, latitude: 17, height: 3_000_000, heading: -24, pitch: -63},
  widgets: true
});
keepViewInUrl(viewer);

const LANGUAGES: Record<string, WidgetsOptions> = {
  English: {locale: 'en'},
  'English, in miles': {locale: 'en-US', units: 'imperial'},
  Deutsch: {
    locale: 'de',
    labels: {
      compass: 'Nach Norden ausrichten',
      zoomIn: 'Vergrößern',
      zoomOut: 'Verkleinern',
      home: 'Startansicht',
      mode: 'Darstellung',
      mode3d: '3D-Globus',
      modeColumbus: 'Karte in Perspektive',
      mode2d: '2D-Karte',
      scale: 'Maßstab'
    }
  }
};

const panel = new Panel('Widgets');
panel.select('Language', Object.keys(LANGUAGES), 'English', (language) => {
  viewer.widgets = LANGUAGES[language];
});
panel.button('Make this home', () => (viewer.home = viewer.camera.getView()));
panel.button('Save a picture', () => viewer.screenshot({download: 'farplane.png'}));

const showLink = panel.note('');
viewer.scene.on('render', () => {
  showLink(`#view=${formatView({...viewer.camera.getView(), mode: viewer.scene.mode})}`);
});
