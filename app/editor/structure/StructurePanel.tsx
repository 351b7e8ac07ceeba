import '../scene/ScenePanel.css';
import './StructurePanel.css';

import { ChevronDown, Ellipsis, Eye, FolderTree, Link, Puzzle } from 'lucide-react';
import { useEffect, useMemo, type ReactNode } from 'react';

import { counted, formatCount } from '../../../engine/count.ts';
import { attempt, commandById, isEnabled, runCommand } from '../commands/registry.ts';
import { F_GROUP, FRAGMENTER, JOINT, objectNamed } from '../edits/structure.ts';
import { useProblems } from '../problems/problems.ts';
import { objectIcon } from '../scene/icons.ts';
import type { Row } from '../scene/trees.ts';
import { TreeView } from '../scene/TreeView.tsx';
import { useDocument } from '../store/document.ts';
import { select, useSession } from '../store/session.ts';
import { Button, CommandButton, IconButton } from '../ui/Button.tsx';
import { DropdownMenu } from '../ui/Menu.tsx';
import { Section } from '../ui/Property.tsx';
import { editStructure } from './actions.ts';
import { connectStructure } from './connect.ts';
import { acceptMesh } from './edits.ts';
import { entriesOf, fragmenterEntries, jointEntries, meshEntries, rowEntries } from './menus.ts';
import { hueOf } from './picture.ts';
import { selectedFGroup, useStructure } from './state.ts';
import { indexIn } from './survey.ts';
import { fragmenterTree, structureTreeOf } from './trees.ts';

function Lead({ row }: { row: Row }): ReactNode {
  const type = useDocument(({ graph }) => objectNamed(graph, row.key)?.type ?? '');
  const group = useStructure(({ survey }) => survey?.groups[indexIn(survey, row.key)]);
  const hasError = useProblems(({ all }) => all.some(({ object }) => object === row.key));
  if (group && !hasError) return <span className="tree-swatch" style={{ background: hueOf(group) }} />;
  const Icon = objectIcon(type);
  return <Icon className={hasError ? 'tree-error' : undefined} />;
}

/** For the mesh itself, the faces that no FGroup has. */
function FaceCount({ row }: { row: Row }): ReactNode {
  const survey = useStructure((state) => state.survey);
  const count = useMemo(
    () =>
      (row.isFixed ? survey?.owners.filter((owner) => owner < 0) : survey?.faces[indexIn(survey, row.key)])
        ?.length,
    [survey, row],
  );
  if (!count || survey?.fault) return undefined;
  return (
    <span className="tree-detail" title={counted(count, 'face')}>
      {formatCount(count)}
      {row.isFixed && ' unused'}
    </span>
  );
}

function Tail({ row }: { row: Row }): ReactNode {
  const { type, params = {} } = useDocument(({ graph }) => objectNamed(graph, row.key)) ?? {};
  const { fragmenter, to } = params;
  if (type === JOINT)
    return (
      <span className="tree-detail structure-partner truncate">{`to ${typeof to === 'string' ? to : 'the world'}`}</span>
    );
  return (
    <>
      {type === F_GROUP && typeof fragmenter === 'string' && (
        <IconButton
          icon={Puzzle}
          label={`Fragmenter: ${fragmenter}`}
          tabIndex={-1}
          onClick={() => select({ kind: 'object', id: fragmenter })}
        />
      )}
      <FaceCount row={row} />
    </>
  );
}

function Users({ row }: { row: Row }): ReactNode {
  const count = useDocument(
    ({ graph }) => graph.objects?.filter(({ params }) => params?.fragmenter === row.key).length,
  );
  return <span className="tree-detail">{count ? counted(count, 'use') : 'unused'}</span>;
}

function Toolbars({ object }: { object: string | undefined }): ReactNode {
  const { unit, isBoxing, isSubtracting, showing } = useStructure();
  const disabled = useSession(() => !selectedFGroup());
  return (
    <>
      <div className="toolbar structure-bar" role="toolbar" aria-label="Structure">
        <DropdownMenu entries={meshEntries}>
          <button type="button" className="select" aria-label="Mesh">
            <span className={object ? 'truncate' : 'truncate muted'}>{object ?? 'No mesh'}</span>
            <ChevronDown />
          </button>
        </DropdownMenu>
        <CommandButton command="structure.add" disabled={object === undefined} />
        <DropdownMenu entries={jointEntries}>
          <IconButton icon={Link} label="Add joint" disabled={disabled} />
        </DropdownMenu>
        <DropdownMenu entries={fragmenterEntries}>
          <IconButton icon={Puzzle} label="Fragmenter" disabled={disabled} />
        </DropdownMenu>
        <DropdownMenu entries={() => [...entriesOf('all.'), 'separator', ...entriesOf('collapse')]}>
          <IconButton icon={Ellipsis} label="Affect all groups" />
        </DropdownMenu>
      </div>
      <div className="toolbar structure-bar" role="toolbar" aria-label="Faces">
        <CommandButton command="structure.face" disabled={disabled} pressed={unit === 'face'} />
        <CommandButton command="structure.element" disabled={disabled} pressed={unit === 'element'} />
        <CommandButton command="structure.box" disabled={disabled} pressed={isBoxing} />
        <span className="toolbar-divider" />
        <CommandButton command="structure.subtract" disabled={disabled} pressed={isSubtracting} />
        <CommandButton command="structure.clear" disabled={disabled} />
        <span className="spacer" />
        <DropdownMenu entries={() => entriesOf('show.')}>
          <IconButton icon={Eye} label="Show" disabled={object === undefined} pressed={showing !== 'all'} />
        </DropdownMenu>
      </div>
    </>
  );
}

function Notice(): ReactNode {
  const { survey, failure } = useStructure();
  const fault = failure ?? survey?.fault;
  if (fault)
    return (
      <p className="structure-notice" role="alert">
        {fault}
      </p>
    );
  if (!survey?.isStale) return undefined;
  return (
    <div className="structure-notice" role="alert">
      The mesh has changed since its faces were picked. Check the FGroups.
      <Button
        onClick={() => void attempt('Keeping the faces', () => editStructure('Keep faces', acceptMesh))}
      >
        They are right
      </Button>
    </div>
  );
}

function Start({ text, commands }: { text: string; commands: string[] }): ReactNode {
  const usable = useSession(() =>
    commands.filter((name) => isEnabled(commandById(`structure.${name}`))).join(),
  );
  return (
    <div className="empty-state structure-start">
      <FolderTree />
      {text}
      {usable
        .split(',')
        .filter(Boolean)
        .map((name) => (
          <Button key={name} onClick={() => runCommand(`structure.${name}`)}>
            {commandById(`structure.${name}`).label}
          </Button>
        ))}
    </div>
  );
}

export function StructurePanel(): ReactNode {
  const object = useStructure((state) => state.object);
  const isBare = useStructure(({ survey }) => survey?.groups.length === 0);
  const hasFragmenters = useDocument(({ graph }) => graph.objects?.some(({ type }) => type === FRAGMENTER));
  const tree = useMemo(() => (object === undefined ? undefined : structureTreeOf(object)), [object]);
  useEffect(connectStructure, []);
  return (
    <>
      <Toolbars object={object} />
      <div className="scene structure">
        <Notice />
        {tree && <TreeView tree={tree} label="FGroups" menu={rowEntries} Lead={Lead} Tail={Tail} />}
        {!tree && (
          <Start
            text="Select a mesh to say how it breaks, or the top of a hierarchy to collapse it."
            commands={['collapse']}
          />
        )}
        {isBare && (
          <Start
            text="An FGroup is some faces that break off together."
            commands={['add', 'all.elements', 'collapse']}
          />
        )}
        {hasFragmenters && (
          <Section title="Fragmenters">
            <TreeView
              tree={fragmenterTree}
              label="Fragmenters"
              menu={() => entriesOf('rename', 'delete')}
              Lead={Lead}
              Tail={Users}
            />
          </Section>
        )}
      </div>
    </>
  );
}
