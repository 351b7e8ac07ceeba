// Ports that many nodes have.
import { input } from '../engine/graph/declare/ports.ts';

export const particleInput = input.required('particle', 'The particles to act on.');

export const METRES = { unit: 'm', softMin: -10, softMax: 10 };
export const LENGTH = { unit: 'm', min: 0, softMax: 5 };
export const SPEED = { unit: 'm/s', softMin: 0, softMax: 20 };
export const ACCELERATION = { unit: 'm/s²', softMin: -20, softMax: 20 };
export const SECONDS = { unit: 's', min: 0, softMax: 10 };
export const DEGREES = { unit: '°', softMin: -180, softMax: 180 };
export const SHARE = { min: 0, max: 1 };
