"""What each step of ``loopkit course`` does, and what it tells the instructor."""

import functools
import subprocess
import sys
from argparse import Namespace
from collections import defaultdict

from loopkit._grading.export import notes, report, uploads
from loopkit._grading.export.summary import command, of_download, publish, tell_of_doubles
from loopkit._grading.intake import archive, layout, platforms, storing
from loopkit._grading.intake import roster as rosters
from loopkit._grading.intake.layout import Layout
from loopkit._grading.intake.opening import held
from loopkit._grading.record import folder, matching, names, people, precedence
from loopkit._grading.record.folder import Course
from loopkit._grading.record.schema import Record, Sheet
from loopkit._grading.run import masters
from loopkit._grading.run import students as editing
from loopkit._grading.run.grading import Grader
from loopkit._grading.run.pool import Pool
from loopkit._grading.util.errors import CourseError
from loopkit._grading.util.files import write
from loopkit._grading.util.jupyter import environment
from loopkit._grading.util.wording import count, some, tidy


def assignments(options: Namespace) -> None:
    offered = folder.masters_in(options.masters or folder.BOOK_MASTERS)
    if options.masters and not offered:
        raise CourseError(f"{options.masters} holds no notebooks. {folder.WHERE_MASTERS_ARE}")
    course = Course.at(options.course, create=True)
    with held(course) as record, Pool(course.root) as workers:
        for master in offered:
            course.adopt(master)
        if not course.names():
            own = course.root / "source" / "NAME" / "NAME.ipynb"
            raise CourseError(
                f"the course has no assignment yet. Put your own in {own}, and run this again. "
                f"{folder.WHERE_MASTERS_ARE}"
            )
        for name in course.names():
            masters.release(assignment := course.assignment(name), workers, record)
            if any(
                w.graded and w.master != assignment.digest() for w in record.work(name).values()
            ):
                print(f"To grade {name} again: {command('grade', course, name)}")
        course.save(record)
    print(f"The student versions of {', '.join(course.names())} are in {course.root / 'release'}")


def roster(options: Namespace) -> None:
    listed = rosters.read(options.roster, None, options.encoding)
    course = Course.at(options.course, create=True)
    with held(course) as record, Pool(course.root) as workers:
        _enrol(record, listed, None)
        if listed.is_worksheet:
            print("A worksheet's numbers hold for one assignment: give it to 'grade' as --roster.")
        course.save(record)
        publish(course, record, workers)


def _enrol(record: Record, listed: rosters.Roster, sheet: Sheet | None) -> None:
    before = {key: student.name for key, student in record.students.items()}
    changes = matching.correct_ids(record, listed.people)
    keys = matching.identify(record, listed.people)
    for key, name in before.items():
        if not (names.is_login(name) or names.same(name, record.students[key].name)):
            changes += [f"{name} is now {record.students[key].name}"]
    if sheet and listed.is_worksheet:
        sheet.late = [keys[who] for who in listed.late]
    students = set(keys.values())
    print(
        f"The roster lists {count(len(students), 'student')}, {len(students - before.keys())} "
        f"of them new. Columns read: {', '.join(listed.headings)}."
    )
    for change in changes:
        print(change)
    if listed.skipped:
        print(f"Not students: {some(listed.skipped, 10)}")


def grade(options: Namespace) -> None:
    if options.submissions is None and (options.late or options.student or options.layout):
        raise CourseError("--late, --student and --layout are about a download; name one")
    name = options.assignment
    listed = options.roster and rosters.read(options.roster, name, options.encoding)
    with archive.listing(options.submissions) as items:
        course = Course.at(options.course, create=options.submissions is not None)
        if options.submissions and course.root.is_relative_to(options.submissions.resolve()):
            raise CourseError(f"{options.submissions} holds the course itself; name the download")
        with held(course) as record, Pool(course.root, options.jobs) as workers:
            for master in folder.masters_in(folder.BOOK_MASTERS):
                if master.stem == name:
                    course.adopt(master)
            grader = Grader(course, record, course.assignment(name), workers, options.seconds)
            sheet = record.assignments[name]
            if listed:
                _enrol(record, listed, sheet)
            sheet.due = options.due or sheet.due
            found = _recognise(record, items, options) if options.submissions else None
            if listed:
                _check_worksheet(listed, found, sheet, options)
            if found:
                _take_in(grader, found, options)
            elif not sheet.work:
                raise CourseError(f"nothing has been handed in for {name}; name a download")
            course.save(record)
            try:
                grader.update(retry=True)
            except (KeyboardInterrupt, CourseError):
                report.write_grades(course, report.rows(course, record))
                raise
            publish(course, record, workers, name)


def _recognise(record: Record, items: list[archive.Item], options: Namespace) -> Layout:
    if options.student:
        found = layout.of_one_student(items, people.named(record, options.student))
    else:
        known = functools.cache(functools.partial(people.is_known, record))
        found = layout.recognise(items, options.assignment, known, options.layout)
    if options.layout not in (None, "plain") and not any(c.platform for c in found.claims):
        raise CourseError(f"nothing in {options.submissions} is named as {options.layout} names it")
    if not found.claims:
        unnamed = any(item.is_notebook for item in found.strays)
        advice = " that bear a student's name; say whose it is with --student NAME"
        raise CourseError(f"{options.submissions} holds no submissions{advice * unnamed}")
    return found


def _check_worksheet(
    listed: rosters.Roster, found: Layout | None, sheet: Sheet, options: Namespace
) -> None:
    """Refuse another assignment's worksheet, whose numbers would make two of every student."""
    number = functools.partial(platforms.participant, assignment=options.assignment)
    on_work = {file.participant for work in sheet.work.values() for file in work.files}
    on_work |= {number(claim.who) for claim in found.claims} if found else set()
    on_sheet = set(map(number, listed.people)) - {""}
    if on_sheet and on_work - {""} and on_sheet.isdisjoint(on_work):
        raise CourseError(
            f"none of the participant numbers in {options.roster} is on work for "
            f"{options.assignment}, so nothing was stored; is it another assignment's worksheet?"
        )


def _take_in(grader: Grader, found: Layout, options: Namespace) -> None:
    record, name = grader.record, grader.assignment.name
    receipt = storing.receive(record, grader.assignment, grader.handout, found, options.late)
    print(*of_download(record, name, found, receipt), sep="\n", flush=True)
    if options.late and not receipt.new:
        step = command("late", grader.course, name, "STUDENT")
        print(f"--late flags only what is new. For work that came before: {step}")


def students(options: Namespace) -> None:
    course = Course.at(options.course)
    with held(course) as record:
        owed = [name for name, sheet in sorted(record.assignments.items()) if sheet.work]
        for key, student in sorted(record.students.items()):
            ids = [f"{kind} {', '.join(v)}" for kind, v in student.ids.items() if "/" not in kind]
            missing = [name for name in owed if key not in record.assignments[name].work]
            state = f"not handed in: {', '.join(missing)}" if missing else ""
            facts = [*ids, "removed" if student.removed else state]
            print(f"{student.name} [{key}]  {'; '.join(filter(None, facts))}".rstrip())
        print(count(len(record.present()), "student") + ".")
        tell_of_doubles(course, record)


def _present(course: Course, record: Record, student: str) -> str:
    if record.students[key := people.find(record, student)].removed:
        undo = command("remove", course, key, "--undo")
        raise CourseError(f"{student} was removed; to bring them back: {undo}")
    return key


def choose(options: Namespace) -> None:
    course = Course.at(options.course)
    with held(course) as record, Pool(course.root) as workers:
        assignment = course.assignment(options.assignment)
        key = _present(course, record, options.student)
        work = record.work(assignment.name).get(key)
        if work is None or not work.versions:
            raise CourseError(f"{options.student} has no notebook for {assignment.name}")
        if options.version is None:
            print(
                *notes.of_versions(record.assignments[assignment.name], key, course.root), sep="\n"
            )
            return
        if not 1 <= options.version <= len(work.versions):
            raise CourseError(f"VERSION must be 1 to {len(work.versions)}, got {options.version}")
        precedence.choose(work, options.version)
        course.save(record)
        Grader(course, record, assignment, workers).update()
        publish(course, record, workers, assignment.name, key)


def merge(options: Namespace) -> None:
    course = Course.at(options.course)
    with held(course) as record, Pool(course.root) as workers:
        false, true = (people.find(record, text) for text in (options.student, options.into))
        name = record.students[false].name
        editing.merge(course, record, false, true)
        print(f"All that was {name}'s is now {record.students[true].name}'s.")
        _regrade(course, record, workers, true)


def remove(options: Namespace) -> None:
    course = Course.at(options.course)
    with held(course) as record, Pool(course.root) as workers:
        key = people.find(record, options.student)
        if options.undo:
            record.students[key].removed = False
            course.save(record)
        else:
            editing.remove(course, record, key)
            undo = command("remove", course, key, "--undo")
            print(
                f"Removed {record.students[key].name}. Their files and marks come back with: {undo}"
            )
        _regrade(course, record, workers, key)


def late(options: Namespace) -> None:
    course = Course.at(options.course)
    with held(course) as record, Pool(course.root) as workers:
        name = course.assignment(options.assignment).name
        key = _present(course, record, options.student)
        if (work := record.work(name).get(key)) is None:
            raise CourseError(f"{options.student} has handed in nothing for {name}")
        work.late = not options.excused
        course.save(record)
        publish(course, record, workers, name, key)


def _regrade(course: Course, record: Record, workers: Pool, student: str) -> None:
    theirs = [name for name in record.assignments if student in record.work(name)]
    try:
        for name in theirs:
            Grader(course, record, course.assignment(name), workers).update()
        publish(course, record, workers, student=student)
    except KeyboardInterrupt:
        report.write_grades(course, report.rows(course, record))
        steps = "".join(f"\n  {command('grade', course, name)}" for name in theirs)
        raise KeyboardInterrupt(
            f"That step is done. To bring the grades up to date:{steps}"
        ) from None


def mark(options: Namespace) -> None:
    course = Course.at(options.course)
    with held(course) as record:
        if not any(
            work.graded for name in record.assignments for work in record.work(name).values()
        ):
            raise CourseError(f"nothing has been graded in {course.root}")
    print(
        "Choose Nbgrader > Formgrader > Manual Grading. Choose File > Shut Down when done.",
        flush=True,
    )
    lab = [sys.executable, "-P", "-m", "jupyterlab", *(o for o in options.jupyter if o != "--")]
    with subprocess.Popen(lab, cwd=course.root, env=environment()) as process:
        interrupted = False
        while process.returncode is None:
            try:
                process.wait()
            except KeyboardInterrupt:  # JupyterLab has it too, and asks whether to stop
                interrupted = True
    with held(course) as record, Pool(course.root) as workers:
        if process.returncode and not interrupted:
            report.write_grades(course, report.rows(course, record))
            raise CourseError(
                f"JupyterLab failed, with status {process.returncode}; its reason is above. Any "
                f"option that it asks for goes last: {command('mark', course, '--no-browser')}"
            )
        publish(course, record, workers)


def export(options: Namespace) -> None:
    course = Course.at(options.course)
    with held(course) as record, Pool(course.root) as workers:
        name, table = course.assignment(options.assignment).name, report.rows(course, record)
        report.write_feedback(course, table, workers)
        report.write_grades(course, table)
        ready, waiting = [], defaultdict(list)
        handed_in = set(record.work(name))
        twins = {k for pair in people.doubles(record) if handed_in.issuperset(pair) for k in pair}
        for row in (row for row in table if row.assignment.name == name):
            pending = row.pending or "perhaps one person" * (row.key in twins)
            if row.marks and (options.unfinished or not pending):
                ready.append(row)
            else:
                waiting[f"Left out, {pending}"].append(row.student)
        for reason, who in waiting.items():
            print(f"{reason}: {some(who, 10)}")
        tell_of_doubles(course, record)
        if not ready:
            advice = "; finish them, or add --unfinished to export them as they stand"
            graded = any(row.marks for row in table if row.assignment.name == name)
            raise CourseError(f"no total for {name} is final{advice * graded}")
        made = uploads.FORMATS[options.to](record, ready, tidy(options.column or name))
        if not made.files:
            raise CourseError(
                "Moodle needs an id for each student, and none is known: grade its own download, "
                "or add its list of participants with 'roster'"
            )
        for reason, who in made.missing.items():
            print(f"{reason}: {some(who, 10)}")
        print(f"Exported {count(len(ready), 'total')}. Upload:")
        for ending, data, where in made.files:
            write(path := course.root / "export" / f"{name}-{options.to}{ending}", data)
            print(f"  {path}\n    at {where}")
