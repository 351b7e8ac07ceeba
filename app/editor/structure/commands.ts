import {
  Combine,
  Eraser,
  FolderTree,
  Link,
  Minus,
  Pencil,
  Plus,
  Puzzle,
  Shapes,
  SquareDashed,
  Trash2,
  Triangle,
} from 'lucide-react';

import { counted } from '../../../engine/count.ts';
import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import type { SceneObject } from '../../../engine/graph/document/types.ts';
import type { Command } from '../commands/registry.ts';
import { F_GROUP, FRAGMENTER, isOnMesh, JOINT, objectNamed, setParams } from '../edits/structure.ts';
import { addRow, removeRow, startRenaming } from '../scene/actions.ts';
import { showPanel } from '../shell/docking.ts';
import { registry } from '../store/declarations.ts';
import { edit } from '../store/document.ts';
import { select } from '../store/session.ts';
import { toast } from '../ui/toasts.ts';
import { askForPartner, collapseSelection, editStructure } from './actions.ts';
import {
  addFGroup,
  addFragmenter,
  assignFragmenter,
  centerAllOnBoxes,
  clearAllFaces,
  clearFaces,
  groupElements,
  numberCodes,
} from './edits.ts';
import { boxCenterOf } from './places.ts';
import {
  selectedFGroup,
  selectedObject,
  stopPickingFaces,
  useStructure,
  type Showing,
  type StructureState,
} from './state.ts';
import { indexIn } from './survey.ts';
import { fragmenterTree, structureTreeOf } from './trees.ts';

type Details = Omit<Command, 'id' | 'label' | 'menu' | 'run'>;

export const JOINT_KINDS = registry.objects.get(JOINT)!.inputs.kind.options!;

const state = (): StructureState => useStructure.getState();

/** It works while there is a mesh to work on. */
function command(name: string, label: string, details: Details, run: (object: string) => unknown): Command {
  const enabled = (): boolean => state().object !== undefined;
  return {
    id: `structure.${name}`,
    label,
    menu: 'Structure',
    enabled,
    ...details,
    run: () => run(state().object!),
  };
}

/** It works on the selected FGroup. */
function groupCommand(
  name: string,
  label: string,
  details: Details,
  run: (group: string) => unknown,
): Command {
  const enabled = (): boolean => selectedFGroup() !== undefined && (details.enabled?.() ?? true);
  return command(name, label, { ...details, enabled }, () => run(selectedFGroup()!.id));
}

function selectedRow(): SceneObject | undefined {
  const object = selectedObject();
  return object && (isOnMesh(object) || object.type === FRAGMENTER) ? object : undefined;
}

function pickCommand(
  name: string,
  label: string,
  details: Details,
  change: () => Partial<StructureState>,
): Command {
  return groupCommand(name, label, { section: 'faces', ...details }, () => {
    showPanel('structure');
    useStructure.setState(change());
  });
}

function unitCommand(unit: 'face' | 'element', icon: Command['icon']): Command {
  const checked = (): boolean => state().unit === unit;
  return pickCommand(unit, `Pick by ${unit}`, { icon, checked }, () =>
    checked() ? { unit: undefined, isBoxing: false } : { unit },
  );
}

const SHOWINGS: Record<Showing, string> = {
  all: 'Show all faces',
  unused: 'Show unused faces',
  up: 'Show faces up the tree',
  selected: 'Show selected faces',
};

function showCommand(showing: Showing): Command {
  const details = { section: 'show', submenu: 'Show', checked: () => state().showing === showing };
  return command(`show.${showing}`, SHOWINGS[showing], details, () => {
    showPanel('structure');
    useStructure.setState({ showing });
  });
}

function fragmenterCommand(kind: 'volume' | 'element'): Command {
  return groupCommand(
    `fragmenter.${kind}`,
    `New ${kind} Fragmenter`,
    { section: 'parts', submenu: 'Fragmenter', icon: Puzzle },
    (group) =>
      select({ kind: 'object', id: edit('Add Fragmenter', (graph) => addFragmenter(graph, group, kind)) }),
  );
}

const onRow = { section: 'row', panel: 'structure', enabled: () => selectedRow() !== undefined };
const ofCenter = { section: 'parts', submenu: 'Centre of mass' };
const onAll = { section: 'all', submenu: 'Affect all groups' };

export const structureCommands: Command[] = [
  command('add', 'Add FGroup', { section: 'row', icon: Plus }, (object) => {
    const selected = selectedObject();
    const parent = selectedFGroup()?.id ?? (selected?.type === JOINT ? selected.parent : undefined) ?? object;
    addRow(structureTreeOf(object), (graph) =>
      addFGroup(graph, objectNamed(graph, parent)?.type === F_GROUP ? parent : object),
    );
  }),
  command('rename', 'Rename', { ...onRow, icon: Pencil, keys: ['F2'] }, (object) => {
    const { id, type } = selectedRow()!;
    startRenaming(type === FRAGMENTER ? fragmenterTree : structureTreeOf(object), id);
  }),
  command(
    'delete',
    'Delete with all under it',
    { ...onRow, icon: Trash2, keys: ['Delete', 'Backspace'] },
    () => {
      const { id, parent } = selectedRow()!;
      removeRow(fragmenterTree, id);
      if (parent !== undefined) select({ kind: 'object', id: parent });
    },
  ),
  unitCommand('face', Triangle),
  unitCommand('element', Shapes),
  pickCommand('box', 'Pick with a box', { icon: SquareDashed, checked: () => state().isBoxing }, () => ({
    unit: state().unit ?? 'face',
    isBoxing: !state().isBoxing,
  })),
  pickCommand(
    'subtract',
    'Subtract picked faces',
    { icon: Minus, checked: () => state().isSubtracting },
    () => ({
      unit: state().unit ?? 'face',
      isSubtracting: !state().isSubtracting,
    }),
  ),
  command(
    'done',
    'Stop picking faces',
    { section: 'faces', keys: ['Escape'], enabled: () => state().unit !== undefined },
    stopPickingFaces,
  ),
  groupCommand('clear', 'Clear faces', { section: 'faces', icon: Eraser }, (group) =>
    edit('Clear faces', (graph) => clearFaces(graph, group)),
  ),
  ...(Object.keys(SHOWINGS) as Showing[]).map(showCommand),
  ...JOINT_KINDS.map((kind) =>
    groupCommand(
      `joint.${kind}`,
      `Add ${wordsOf(kind).toLowerCase()} joint…`,
      { section: 'parts', submenu: 'Add joint', icon: Link },
      (group) => askForPartner(kind, group),
    ),
  ),
  fragmenterCommand('volume'),
  fragmenterCommand('element'),
  groupCommand(
    'fragmenter.none',
    'Take the Fragmenter off',
    {
      section: 'parts',
      submenu: 'Fragmenter',
      enabled: () => selectedFGroup()!.params?.fragmenter !== undefined,
    },
    (group) => edit('Take the Fragmenter off', (graph) => assignFragmenter(graph, group, undefined)),
  ),
  groupCommand('center.box', 'Centre of mass to box centre', ofCenter, (group) =>
    editStructure('Move centre of mass', (graph, survey) =>
      setParams(objectNamed(graph, group)!, { centerOfMass: boxCenterOf(survey, indexIn(survey, group)) }),
    ),
  ),
  groupCommand(
    'center.reset',
    'Reset centre of mass',
    { ...ofCenter, enabled: () => selectedFGroup()!.params?.centerOfMass !== undefined },
    (group) =>
      edit('Reset centre of mass', (graph) =>
        setParams(objectNamed(graph, group)!, { centerOfMass: undefined }),
      ),
  ),
  command('all.centers', 'All centres of mass to box centres', onAll, () =>
    editStructure('Move centres of mass', centerAllOnBoxes),
  ),
  command('all.elements', 'Create FGroups from elements', { ...onAll, icon: FolderTree }, async () => {
    const made = await editStructure('Create FGroups from elements', groupElements);
    showPanel('structure');
    toast({
      title: made > 0 ? `Made ${counted(made, 'FGroup')}` : 'Every element has its own FGroup already',
    });
  }),
  command('all.codes', 'Initialise activation codes', onAll, (object) =>
    edit('Initialise activation codes', (graph) => numberCodes(graph, object)),
  ),
  command('all.clear', 'Clear the faces of all FGroups', onAll, (object) =>
    edit('Clear all faces', (graph) => clearAllFaces(graph, object)),
  ),
  command(
    'collapse',
    'Collapse into FGroups',
    { section: 'all', icon: Combine, enabled: () => selectedObject() !== undefined && !selectedRow() },
    collapseSelection,
  ),
];
