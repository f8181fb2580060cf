// The names that the manual's samples may use without declaring them. The exports of the package
// need no line here. A sample that declares a name itself hides the one below.
import type * as engine from 'farplane';
import type * as primitives from 'farplane/primitives';

export {useEffect, useRef, useState} from 'react';

export declare const viewer: primitives.GlobeViewer;
export declare const beacon: engine.DrawCommand, place: engine.Vector3;
export declare const scene: engine.Scene;
export declare const camera: engine.Camera;
export declare const globe: primitives.Globe;
export declare const canvas: HTMLCanvasElement;
export declare const x: number, y: number;

export declare const primitive: engine.Primitive;
export declare const command: engine.DrawCommand, tower: engine.DrawCommand;
export declare const crane: engine.DrawCommand, ruin: engine.DrawCommand;
export declare const commands: engine.DrawCommand[], buildings: engine.DrawCommand[];
export declare const world: engine.DrawCommand[], handles: engine.DrawCommand[];
export declare const geometry: engine.Geometry;
export declare const fine: engine.Geometry, medium: engine.Geometry, coarse: engine.Geometry;
export declare const material: engine.Material;
export declare const modelMatrix: engine.Matrix4;
export declare const position: engine.Vector3, from: engine.Vector3, to: engine.Vector3;
export declare const positions: Float32Array, indices: Uint32Array;
export declare const matrices: Float64Array, colors: Float32Array;
export declare const names: string[];
export declare const glsl: string;

export declare const truck: primitives.Model, fox: primitives.Model;
export declare const city: primitives.Tileset;
export declare const countries: primitives.GeoJson;
export declare const places: [longitude: number, latitude: number][];
export declare const token: string, key: string;
export declare const shore: primitives.Ring, island: primitives.Ring, footprint: primitives.Ring;
export declare const selected: primitives.TilesetFeature;
export declare const buildingOfVertex: Float32Array;
export declare const url: string, file: File;
export declare function signIn(): Promise<string>;

export {faultyData} from '../support/faulty-data';

export * as Cesium from 'cesium';
export declare const cesiumScene: import('cesium').Scene;
