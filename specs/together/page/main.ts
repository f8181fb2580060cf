import {endure} from './endurance';
import {examineFair} from './examination';
import {exceedLimits, tryExtremes} from './extremes';
import {imposeMinimumLimits} from './minimum-device';

const JOBS = {endure, examineFair, exceedLimits, tryExtremes};

// Playwright cannot drive Debian's Firefox, so a job is named in the URL and posts its result.
const query = new URLSearchParams(location.search);
const {minimum, ...options} = JSON.parse(query.get('options'));
const post = (answer) => fetch('/', {method: 'POST', body: JSON.stringify(answer)});
const fail = (error) => post({failure: `${error}\n${error?.stack}`});
addEventListener('error', ({error}) => fail(error));
addEventListener('unhandledrejection', ({reason}) => fail(reason));

const usage = minimum ? imposeMinimumLimits() : undefined;
const findings = await JOBS[query.get('job')](options);
await post({result: {findings, ...usage}});
