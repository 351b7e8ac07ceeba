import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';

import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import {
  DISPLAY_MODES,
  displayOf,
  FINISHES,
  type DisplayMode,
  type GroupDisplay,
} from '../../../engine/graph/document/look.ts';
import { ROOT_GROUP } from '../../../engine/graph/document/types.ts';
import { STANDARD_SHAPES } from '../../../engine/particles/shapes.ts';
import { edit, useDocument } from '../store/document.ts';
import { useEngine } from '../store/engine.ts';
import { Checkbox } from '../ui/Checkbox.tsx';
import { NumberField } from '../ui/NumberField.tsx';
import { Property, Section } from '../ui/Property.tsx';
import { Select, type Option } from '../ui/Select.tsx';
import { ColorByProperties } from './ColorByProperties.tsx';
import { changeDisplay } from './edits.ts';

const MODE_HELP: Record<DisplayMode, string> = {
  auto: 'shapes, sprites and ribbons where particles have them, and points where not',
  points: 'shaded balls of their true size',
  drops: 'shaded balls, drawn out along their velocity',
  sprites: 'soft glows whose light adds up',
  streaks: 'glowing trails along their velocity',
  axes: 'their own X, Y and Z in red, green and blue',
  shapes: 'a shape for every particle',
  splats: 'Gaussian splats, by their size, scale, alignment and opacity',
};

const modeHelp = DISPLAY_MODES.map((mode) => <p key={mode}>{`${wordsOf(mode)}: ${MODE_HELP[mode]}.`}</p>);

function optionsOf<Value extends string>(values: readonly Value[]): Option<Value>[] {
  return values.map((value) => ({ value, label: wordsOf(value) }));
}

export function GroupDisplaySection({ groupId }: { groupId: string }): ReactNode {
  const display = useDocument(useShallow(({ graph }) => displayOf(graph, groupId)));
  const hasFilms = useEngine(({ summary }) => summary?.hasFilms ?? false);
  const hasPaint = useEngine(({ summary }) => summary?.hasPaint ?? false);
  const { mode } = display;
  const isGlow = mode === 'sprites' || mode === 'streaks';
  const isLit = !isGlow && mode !== 'axes' && mode !== 'splats';
  const change = (changes: GroupDisplay): void =>
    edit('Change the display', (graph) => changeDisplay(graph, groupId, changes));

  return (
    <Section title="Display">
      {groupId !== ROOT_GROUP && (
        <Property label="Inherit" help="Follows the group above it in all that you do not set here.">
          <Checkbox label="Inherit" value={display.inherit} onChange={(inherit) => change({ inherit })} />
        </Property>
      )}
      <Property label="Draw As" help={modeHelp}>
        <Select
          label="Draw As"
          value={mode}
          options={optionsOf(DISPLAY_MODES)}
          onChange={(mode) => change({ mode })}
        />
      </Property>
      {mode === 'shapes' && (
        <Property label="Shape" help="For particles that no node has given a shape.">
          <Select
            label="Shape"
            value={display.shape}
            options={optionsOf(STANDARD_SHAPES)}
            onChange={(shape) => change({ shape })}
          />
        </Property>
      )}
      <Property
        label="Size Factor"
        help="Draws them larger or smaller. The simulation keeps their true size."
      >
        <NumberField
          label="Size Factor"
          unit="×"
          value={display.sizeFactor}
          min={0}
          softMax={4}
          onChange={(sizeFactor) => change({ sizeFactor })}
        />
      </Property>
      {(mode === 'drops' || mode === 'streaks') && (
        <Property label="Shutter" help="Each is as long as it travels in this time.">
          <NumberField
            label="Shutter"
            unit="s"
            value={display.shutter}
            min={0}
            softMax={0.2}
            onChange={(shutter) => change({ shutter })}
          />
        </Property>
      )}
      {isLit && (
        <Property label="Finish" help="How their surface takes the light.">
          <Select
            label="Finish"
            value={display.finish}
            options={optionsOf(FINISHES)}
            onChange={(finish) => change({ finish })}
          />
        </Property>
      )}
      {(isGlow || hasFilms || (isLit && display.finish === 'glowing')) && (
        <Property
          label="Brightness"
          help="How much light each gives. Above 1 it burns out, and feeds the bloom."
        >
          <NumberField
            label="Brightness"
            value={display.brightness}
            min={0}
            softMax={10}
            onChange={(brightness) => change({ brightness })}
          />
        </Property>
      )}
      {isLit && (
        <Property
          label="Shadows"
          help="Whether they cast and take shadows, once the scene has a light that makes them."
        >
          <Checkbox label="Shadows" value={display.shadows} onChange={(shadows) => change({ shadows })} />
        </Property>
      )}
      {hasPaint && (
        <Property
          label="Lit"
          help="Sprites and ribbons with alpha blending take the lights and shadows, as dust does."
        >
          <Checkbox label="Lit" value={display.lit} onChange={(lit) => change({ lit })} />
        </Property>
      )}
      {mode !== 'axes' && <ColorByProperties groupId={groupId} display={display} change={change} />}
    </Section>
  );
}
