import type { ReactNode } from 'react';

import { LIMITS } from '../../../engine/limits.ts';
import { setOptional } from '../edits/names.ts';
import { edit, useDocument } from '../store/document.ts';
import { RangeFields } from '../timeline/RangeFields.tsx';
import { NumberField, type NumberRange } from '../ui/NumberField.tsx';
import { Property, Section } from '../ui/Property.tsx';
import { TextField } from '../ui/TextField.tsx';
import { ViewSection } from '../viewport/ViewSection.tsx';
import { Heading } from './Heading.tsx';
import { ParameterList } from './ParameterList.tsx';

interface SettingProps extends NumberRange {
  name: 'fps' | 'substeps' | 'seed';
  label: string;
  help: string;
  unit?: string;
}

function Setting({ name, help, ...field }: SettingProps): ReactNode {
  const value = useDocument(({ graph }) => graph.settings[name]);
  const onChange = (changed: number): void =>
    edit(`Change ${field.label}`, (graph) => {
      graph.settings[name] = changed;
    });
  return (
    <Property label={field.label} help={help}>
      <NumberField {...field} value={value} onChange={onChange} />
    </Property>
  );
}

export function GraphInspector(): ReactNode {
  const title = useDocument(({ graph }) => graph.title ?? '');
  const description = useDocument(({ graph }) => graph.description ?? '');
  const describe = (part: 'title' | 'description') => (text: string) =>
    edit(`Change ${part}`, (graph) => setOptional(graph, part, text));
  return (
    <>
      <Heading kind="Graph" owns={({ set, object }) => set === undefined && object === undefined}>
        <TextField label="Title" placeholder="Untitled" value={title} onChange={describe('title')} />
      </Heading>
      <div className="inspector-description">
        <TextField
          label="Description"
          placeholder="What this graph does"
          multiline
          value={description}
          onChange={describe('description')}
        />
      </div>
      <ParameterList />
      <Section title="Simulation">
        <Property
          label="Frames"
          help="The first and the last frame. The simulation starts empty at the first."
        >
          <RangeFields />
        </Property>
        <Setting
          name="fps"
          label="Frame rate"
          unit="fps"
          help="Frames in a second."
          min={0.001}
          max={LIMITS.fps}
          softMin={1}
          softMax={120}
        />
        <Setting
          name="substeps"
          label="Substeps"
          help="Steps in a frame. More are slower, and more exact."
          integer
          min={1}
          max={LIMITS.substeps}
          softMax={16}
        />
        <Setting
          name="seed"
          label="Seed"
          help="Another seed gives other random numbers."
          integer
          min={-(2 ** 31)}
          max={2 ** 31 - 1}
        />
      </Section>
      <ViewSection />
    </>
  );
}
