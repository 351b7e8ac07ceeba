import type { ReactNode } from 'react';

import {
  fullView,
  MOST_EXPOSURE,
  TONE_MAPPINGS,
  type ToneMapping,
  type View,
} from '../../../engine/graph/document/look.ts';
import { colorFromHex, hexFromColor } from '../../../engine/math/color.ts';
import { edit, useDocument } from '../store/document.ts';
import { Checkbox } from '../ui/Checkbox.tsx';
import { ColorField } from '../ui/ColorField.tsx';
import { NumberField } from '../ui/NumberField.tsx';
import { Property, Section } from '../ui/Property.tsx';
import { Select } from '../ui/Select.tsx';
import { changeView } from './edits.ts';

const TONE_LABELS: Record<ToneMapping, string> = {
  neutral: 'Neutral',
  filmic: 'Filmic',
  agx: 'AgX',
  none: 'None',
};

const SWITCHES = [
  ['grid', 'Grid', 'The ground plane and its axes.'],
  ['guides', 'Guides', "What nodes draw to explain themselves, such as an emitter's opening."],
  ['helpers', 'Helpers', 'The markers of lights, cameras, helpers and splines.'],
] as const;

function change(changes: View): void {
  edit('Change the look', (graph) => changeView(graph, changes));
}

export function ViewProperties(): ReactNode {
  const view = fullView(useDocument(({ graph }) => graph.view));
  return (
    <>
      <Property label="Background" help="The colour behind everything. It gives no light.">
        <ColorField
          label="Background"
          value={hexFromColor(colorFromHex(view.background)!)}
          onChange={(background) => change({ background })}
        />
      </Property>
      <Property
        label="Horizon"
        help="Another colour here makes the background a sky, which fades to this low down."
      >
        <ColorField
          label="Horizon"
          value={hexFromColor(colorFromHex(view.horizon ?? view.background)!)}
          onChange={(horizon) => change({ horizon: horizon === view.background ? undefined : horizon })}
        />
      </Property>
      <Property
        label="Haze"
        help="Solid things at this distance are half lost in the sky, which hides the ground's edge. At 0 the air is clear."
      >
        <NumberField
          label="Haze"
          unit="m"
          value={view.haze}
          min={0}
          softMax={100}
          onChange={(haze) => change({ haze })}
        />
      </Property>
      <Property
        label="Occlusion"
        help="Darkens creases, and the ground around things, where little light would get in."
      >
        <NumberField
          label="Occlusion"
          value={view.occlusion}
          min={0}
          softMax={2}
          onChange={(occlusion) => change({ occlusion })}
        />
      </Property>
      <Property label="Exposure" help="Each stop doubles the light.">
        <NumberField
          label="Exposure"
          unit="stops"
          value={view.exposure}
          min={-MOST_EXPOSURE}
          max={MOST_EXPOSURE}
          softMin={-4}
          softMax={4}
          onChange={(exposure) => change({ exposure })}
        />
      </Property>
      <Property
        label="Tone Map"
        help="How light brighter than white is brought into range. Neutral keeps colours as picked; Filmic and AgX burn them out to white, as a camera does."
      >
        <Select
          label="Tone Map"
          value={view.toneMapping}
          options={TONE_MAPPINGS.map((value) => ({ value, label: TONE_LABELS[value] }))}
          onChange={(toneMapping) => change({ toneMapping })}
        />
      </Property>
      <Property label="Bloom" help="A glow around whatever is near white or brighter, such as sparks.">
        <NumberField
          label="Bloom"
          value={view.bloom}
          min={0}
          softMax={2}
          onChange={(bloom) => change({ bloom })}
        />
      </Property>
      {SWITCHES.map(([name, label, help]) => (
        <Property key={name} label={label} help={help}>
          <Checkbox label={label} value={view[name]} onChange={(shown) => change({ [name]: shown })} />
        </Property>
      ))}
    </>
  );
}

export function ViewSection(): ReactNode {
  return (
    <Section title="Look">
      <ViewProperties />
    </Section>
  );
}
