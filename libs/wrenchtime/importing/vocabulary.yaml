# The words of each maintenance system and language. A file of your own, in the same form, is read on top of this one.
#
#   columns   by table and field, the headings, best first. The usual English ones are known without being listed.
#   values    by field and meaning, the words. Under status, "held for X" gives X as the reason of the hold.
#   signs     headings that give a system away, if two of them show. Its `unit`, `urgent` and `own` then apply.
#
# Case, accents, spaces and punctuation do not count. `word*` takes any ending, `=word` counts only as a whole cell,
# and `heading?` only if the column's contents suit the field.

Maximo:
  signs: wonum, estdur, assetnum, wopriority, targstartdate, targcompdate, target start, target finish, wosequence, pmnum
  unit: hours
  columns:
    orders:
      id: wonum
      sequence: wosequence, taskid?
      release: sneconstraint
      due: fnlconstraint
      crew: laborqty, labor quantity
      assignee: lead, laborcode
    assets: {id: assetnum, serial: serialnum, installed: installdate}
    routines: {id: pmnum, every_unit: frequnit, next: nextdate, last: lastcompdate}
    parts: {id: itemnum, stock: curbal}
  values:
    status:
      open: appr, wsch, wsched, sched, schd, inprg, inprog, inplan, wplan, assgn, dispatch, accept, travel, onsite, queued
      held: wpcond, wcond, wvend, wvendor, wcontr, wshut, woutage, wlab, wlabor, wtool, wpermit, whold, susp, defer
      held for parts: wmatl, wmat, wmtl, wpart, wparts
      held for approval: wappr, wapr
      done: comp, close, closd, histedit, fcomp, fldcomp, fieldcomp, wcomp, workcomp, labcomp
      cancelled: =can, cancl, canc, cncl, cnld, cxl, cxld
    kind: {emergency: em, corrective: cm, preventive: "pm, pdm, cal"}
  own:
    columns:
      orders: {crew: "quantity?, qty?"}

SAP PM:
  signs: >-
    aufnr, auart, order type, pm type, auftragsart, tplnr, functional loc, functional location, techn platz,
    technischer platz, gstrp, bas start date, basic start date, basic start, bsc start date, eckstart, eckstarttermin,
    gltrp, basic fin date, basic finish date, basic finish, sttxt, system status, user status, vaplz, main workctr,
    main work center, opr short text, operation short text, oper workcenter, unit for work, vornr
  urgent: low
  columns:
    orders:
      id: aufnr
      operation: vornr
      parent: maufnr, superior order
      status: sttxt, systemstatus, sysstatus
      user_status: ustxt, asttx, anwenderstatus, anwstatus
      kind: auart
      finished: gltri, getri
      started: gstri
      reported: erdat
      due: gltrp
      release: gstrp
      actual: ismnw
      duration: dauno, arbei
      unit: arbeh, daune
      title: ltxa1
      asset: equnr
      location: tplnr
      skill: arbpl
      crew: anzzl, number of capacities
      priority: priok
      assignee: pernr
    assets: {id: equnr, name: eqktx, parent: "hequi, superord equipment, superordinate equipment", location: tplnr}
    routines: {id: "warpl, maintenance item", every: zykl1, every_unit: zeieh}
    roster: {id: pernr}
    parts: {id: matnr, name: maktx, stock: "labst, unrestricted"}
  values:
    status:
      open: >-
        crtd, rel, prel, pcnf, prc, nmat, manc, macm, setc, prt, pprt, gmps, csnv, cser, ntup, dspt, estc, jbfi, jipr,
        basc, mobi, ssap, acas, mcnf, opgn, osno, nopr, oras, init, plnd, rdy, redy, rts, erof, frei, truc, vokl, abrv,
        kmp, mabs, nmvp, wabe, druc, lib, abie, liberada, vrij
      held: lkd, mspt, nopo, awsd, wsd, awap, sper, fmat
      held for parts: awmt, awpt, awpa, awma
      done: teco, clsd, cnf, noco, tabg, abgs, ruck, ctec, cerr, ente, ence, tclo
      cancelled: dlfl, dlt, ncmp, lovm, ptbo
  own:
    columns:
      orders: {crew: "number?, no?"}

Infor EAM:
  signs: evt code, evt desc, evt status, evt object, evt jobtype, evt mrc, sched start date, equipment org, organization
  unit: hours
  columns:
    orders: {title: evt desc, release: evt target, due: evt schedend, assignee: evt person, parent: evt parent}
  values:
    status:
      open: work request, ready for scheduling
      held for approval: awaiting release
      cancelled: rej, bypassed
    kind: {emergency: brkd, corrective: corr}
  own:
    values:
      status: {open: "=r, =q", held for approval: =a, done: =c, cancelled: =b}

Fiix:
  signs: strcode, strdescription, dtmdatecreated, suggested completion date, suggested start date, assigned users
  unit: hours
  columns:
    orders:
      id: strcode
      title: strdescription, summary of issue
      reported: dtmdatecreated
      finished: dtmdatecompleted
      due: suggested completion date, dtmsuggestedcompletiondate
      release: suggested start date, dtmsuggestedstartdate
      duration: time estimated hours, estimated labor hours
  values:
    status: {done: closed completed, cancelled: "closed incomplete, closed not completed"}

UpKeep:
  signs: end due date, work order title, additional cost, assigned by, assigned by email
  urgent: high

MaintainX:
  signs: total time hours, teams assigned to, recurrence, procedure, total time cost, estimated time
  values:
    status: {cancelled: skipped}
    kind: {corrective: reactive, preventive: cycle count}

Limble:
  signs: task id, task name, time spent, completion notes, downtime, work requestor
  columns:
    orders: {notes: completion notes}
  values:
    status: {open: incomplete}
    kind: {corrective: "unplanned wo, work request", preventive: planned wo}

Odoo:
  signs: subjects, stage, stage id, stage id name, kanban state, maintenance team id, created by user, schedule date
  unit: hours
  urgent: high
  values:
    status: {open: new request, done: repaired, cancelled: "scrap, scrapped, rebut"}

Atlas:
  signs: primary user, primary user email, primary worker, assigned to emails, completed by email
  unit: hours

English:
  values:
    status:
      open: >-
        open, opened, opn, new, request, requested, pending, pend, plan, planned, planning, schedule, scheduled,
        unscheduled, assigned, asgn, asgnd, unassigned, approved, apprv, aprv, apprvd, released, rlsd, created, issued,
        active, activ, actv, =act, started, progress, inprogress, prog, wip, ongoing, underway, under way, working,
        process, processing, backlog, draft, ready, overdue, past due, due, late, upcoming, todo, to do, outstanding,
        submitted, accepted, acknowledged, dispatched, received, reported, logged, raised, initiated, entered,
        on site, en route, not started, not yet started, not assigned, not scheduled, not planned, unresolved,
        uncompleted, unfinished, off hold, hold released, parts received, parts arrived, parts in, parts available,
        waiting to be scheduled, waiting for scheduling, waiting schedule, awaiting scheduling, awaiting schedule,
        awaiting assignment, to be scheduled, to be assigned, to be planned, rescheduled, reassigned
      reopened: reopen*, re open, re opened, reopn, reactivated, rework
      held: >-
        hold, onhold, hld, ohld, onhld, held, paused, pause, wait, waiting, wtg, awaiting, await, awtg, deferred, dfrd,
        blocked, suspended, postponed, parked, stopped, delayed, standby, stand by, locked, frozen, not ready,
        pending vendor, pending contractor, pending quote, pending access, pending shutdown, pending customer
      held for parts: >-
        waiting for parts, waiting on parts, waiting parts, awaiting parts, pending parts, need parts, needs parts,
        parts needed, parts required, parts ordered, parts on order, on order, back order, backorder*, wop, awp,
        waiting for material, waiting on material, waiting for materials, waiting material, awaiting material,
        awaiting materials, pending material, pending materials, awaiting spares, waiting for spares
      held for approval: >-
        waiting for approval, waiting on approval, waiting approval, awaiting approval, pending approval,
        needs approval, not approved, unapproved, approval required, approval pending
      held for permit: waiting for permit, awaiting permit, pending permit, permit required
      done: >-
        complete, completed, compl, cmplt, cmpl, cmp, cmpltd, com, closed, clo, clos, cls, cld, done, finished, fin,
        resolved, fixed, solved, signed off
      cancelled: >-
        cancel*, cncld, cnclld, void, voided, reject, rejected, declined, denied, duplicate, dup, deleted, abandoned,
        aborted, withdrawn, obsolete, superseded, not required, not needed, no longer required, no longer needed,
        wont do, won t do, wont fix, won t fix
      negation: not, non, no, partial, partially, partly, part, to be, until
      filler: >-
        in, on, for, to, and, the, is, of, by, with, at, work, order, wo, job, task, status, technically, field, fully,
        system, auto, successfully, review, reviewed, verified
    kind:
      emergency: emergency, emerg*, emer, emg, emrg, breakdown, break down, bd, bdn, brk, urgent, call out, callout
      corrective: >-
        correcti*, cor, repair, repairs, failure, fault, damage, defect, unplanned, unscheduled, upm, rm, curati*,
        follow up
      preventive: >-
        prev, preventi*, preventative, predictive, planned, scheduled, routine, recurring, inspection, inspections,
        insp, calibration, lubrication, lube, cycle, ppm, statutory, condition based, cbm, meter reading
      negation: not, non
    priority:
      emergency: emergency, emerg*, emer, immediate, immediately, breakdown
      urgent: urgent, critical, critica, highest, very high
      high: high, major, important
      medium: medium, med, normal, moderate, standard, routine
      low: low, minor, planned, scheduled, not urgent, non urgent, nonurgent, not critical, non critical, non emergency, not emergency
      very low: lowest, very low
    shift:
      "off": off, o, 0, rest, rest day, r, rd, rdo, day off, do, free, wo, week off, weekly off, weekend
      leave: >-
        leave, annual leave, al, hol, hols, holiday, holidays, public holiday, bank holiday, ph, bh, vacation, vac, v,
        pto, sick, sickness, sick leave, sl, ill, training, trg, trn, tr, course, absent, abs, away, toil, lieu,
        maternity, paternity, parental leave, unpaid leave, casual leave, cl, jury duty
      day: d, day, days, day shift, ds, g, general
      night: n, night, nights, night shift, ns
      early: e, early, earlies, m, morning, mornings, am
      late: late, lates, afternoon, afternoons, evening, evenings, pm, swing
    level:
      "0": none, untrained, not trained, no skill
      "1": trainee, apprentice, beginner, novice, basic, learning, in training, under supervision
      "2": autonomous, qualified, competent, trained, skilled, certified, intermediate, proficient, independent
      "3": trainer, expert, advanced, master, can train
    every:
      1d: daily, =d
      1w: weekly, wkly, =w
      2w: fortnightly, biweekly, every other week
      1mo: monthly, mthly, =m
      3mo: quarterly, qtrly, qtr, =q
      6mo: half yearly, semi annual, semi annually, semiannual, twice a year, twice yearly, =sa, =hy, =h, =s
      1y: yearly, annual, annually, =a, =y
      2y: biennial, biennially
    period:
      d: d, day, days, daily
      w: w, wk, wks, week, weeks, weekly
      mo: m, mo, mos, mon, mth, mths, month, months, monthly
      y: y, yr, yrs, year, years, yearly

Dutch:
  columns:
    orders:
      id: werkorder, werkordernummer, werkorder nr, werkbon, werkbonnummer, bonnummer, ordernummer, opdrachtnummer, opdracht?, nummer?
      operation: bewerking?, stap?
      status: toestand, orderstatus
      kind: soort werk, werksoort, soort onderhoud, onderhoudstype, type onderhoud, ordersoort, werktype, soort?
      finished: gereeddatum, datum gereed, gereed op, afgerond op, afmelddatum, voltooid op, werkelijke einddatum
      reported: rapportagedatum, melddatum, meldingsdatum, datum melding, gemeld op, aanmaakdatum, aangemaakt op, aangemaakt?
      due: vervaldatum, uiterste datum, streefdatum, geplande einddatum, einddatum gepland, gereed voor
      release: geplande startdatum, geplande start, startdatum, plandatum, geplande datum
      actual: werkelijke duur, werkelijke uren, bestede uren, bestede tijd, gewerkte uren
      duration: geschatte duur, geschatte tijd, geschatte uren, geplande duur, geplande uren, begrote uren, normtijd, tijdsduur, duur, uren
      title: korte omschrijving, omschrijving, beschrijving, werkzaamheden, werkomschrijving, onderwerp, omschrijving*, taak?
      problem: storing, probleem
      notes: opmerking, opmerkingen, toelichting, notities
      asset: installatie, object, objectnummer, apparaat, bedrijfsmiddel
      location: locatie, functieplaats, gebouw, ruimte
      skill: vakgebied, vakgroep, vaardigheid
      crew: aantal personen, aantal monteurs, ploeggrootte
      priority: prioriteit, urgentie
      assignee: monteur, toegewezen aan, uitvoerder
    roster:
      id: personeelsnummer
      name: naam, medewerker, monteur
      first_name: voornaam
      last_name: achternaam
      skills: vaardigheden, vakgebied
      role: functie
      shift: dienst, werktijden
      days: dagen
      from: van, begintijd
      to: tot, eindtijd
    assets:
      {id: "objectnummer, installatie, object", name: "naam, omschrijving", parent: "bovenliggend*, onderdeel van",
       location: locatie, make: "fabrikant, merk", serial: serienummer, criticality: kriticiteit}
    routines: {every: frequentie, next: "volgende*", last: "laatst*"}
    parts: {id: "artikelnummer, onderdeelnummer, artikel", name: omschrijving, stock: "voorraad, op voorraad"}
  values:
    status:
      open: nieuw, gepland, ingepland, uitvoering, behandeling, bezig, toegewezen, goedgekeurd, vrijgegeven, gemeld, openstaand, aangemaakt
      reopened: heropend
      held: wacht, wachten, wachtend, uitgesteld, gepauzeerd, opgeschort, geblokkeerd
      held for parts: wacht op onderdelen, wacht op materiaal, wachten op onderdelen, wachten op materiaal
      done: gereed, afgerond, voltooid, afgesloten, gesloten, uitgevoerd, afgemeld, gereedgemeld, klaar, opgelost, afgehandeld
      cancelled: geannuleerd, vervallen, afgewezen, afgekeurd, ingetrokken
      negation: niet, deels, gedeeltelijk
      filler: de, op, technisch
    kind: {emergency: "spoed, noodgeval, calamiteit", corrective: "storing, reparatie, herstel", preventive: "inspectie, periodiek, keuring"}
    priority: {emergency: "spoed, noodgeval", high: hoog, medium: "normaal, gemiddeld, middel", low: laag}
    shift: {"off": "vrij, rust", leave: "verlof, vakantie, ziek, cursus, opleiding", day: "dag, dagdienst", night: "nacht, nachtdienst", early: "vroeg, ochtend", late: "laat, middag, avond"}
    every: {1d: dagelijks, 1w: wekelijks, 1mo: maandelijks, 3mo: "per kwartaal, kwartaal", 6mo: halfjaarlijks, 1y: jaarlijks}
    period: {d: "dag, dagen", w: weken, mo: "maand, maanden", y: "jaar, jaren"}

Spanish:
  columns:
    orders:
      id: >-
        no ot, n ot, nro ot, num ot, numero ot, numero de ot, codigo ot, id ot, orden de trabajo, orden trabajo, no orden,
        n orden, no de orden, nro orden, numero de orden, numero orden, no orden de trabajo, ot?, orden?, folio?, codigo?
      operation: operacion?
      status: estado, situacion, estatus, estado ot
      kind: tipo de mantenimiento, tipo mantenimiento, tipo de trabajo, tipo trabajo, tipo ot, tipo de ot, tipo de orden, clase de orden
      finished: fecha cierre, fecha de cierre, fecha finalizacion, fecha de finalizacion, fecha fin real, fecha realizacion, fecha de realizacion, fecha de ejecucion
      reported: >-
        fecha creacion, fecha de creacion, fecha solicitud, fecha de solicitud, fecha aviso, fecha de aviso, fecha alta,
        fecha de alta, fecha apertura, fecha de apertura, fecha reporte, fecha de reporte, fecha emision, fecha de emision,
        marca temporal
      due: fecha limite, fecha vencimiento, fecha de vencimiento, vencimiento, fecha fin prevista, plazo?
      release: fecha programada, fecha prevista, fecha planificada, fecha inicio, fecha de inicio, inicio previsto
      actual: horas reales, mttr, tiempo real, duracion real, tiempo empleado, tiempo reparacion, tiempo de reparacion, horas trabajadas
      duration: tiempo previsto, tiempo estimado, horas estimadas, horas previstas, duracion*, horas, tiempo?
      title: trabajo a realizar, titulo, descripcion, descripcion del trabajo, descripcion de la tarea, texto breve, asunto, descripcion*, trabajo?, tarea?, actividad?
      problem: averia, falla, problema, tipo falla, tipo de falla
      notes: observaciones, comentarios, notas
      asset: codigo equipo, codigo de equipo, equipo, maquina, activo
      location: ubicacion, ubicacion tecnica, localizacion, lugar
      skill: especialidad, oficio, puesto de trabajo
      crew: no operarios, n operarios, numero de personas, no personas, operarios?, personas?
      priority: prioridad, urgencia
      assignee: asignado a, tecnico asignado, tecnico, responsable, operario
    roster:
      name: nombre completo, nombre, empleado, trabajador, operario, tecnico
      last_name: apellido, apellidos
      skills: especialidad, especialidades, habilidades
      role: puesto, cargo
      level: nivel
      days: dias
      from: inicio, entrada, hora inicio
      to: fin, salida, hora fin
      shift: turno, horario
    assets:
      {id: "codigo equipo, codigo de equipo, codigo, equipo, activo", name: "nombre, descripcion, denominacion",
       parent: "padre, equipo padre, activo padre, equipo superior", location: ubicacion, make: "fabricante, marca",
       model: modelo, serial: "numero de serie, no serie, no de serie, serie", criticality: criticidad}
    routines: {every: "frecuencia, periodicidad", next: "proxim*", last: "ultim*"}
    parts: {id: "referencia, repuesto, codigo", name: "descripcion, nombre", stock: "existencias, existencia, stock actual, cantidad?"}
  values:
    status:
      open: >-
        abierta, abierto, pendiente, nueva, nuevo, curso, proceso, progreso, ejecucion, programad*, planificad*,
        asignad*, aprobad*, iniciad*, solicitad*, cread*, no iniciada, sin iniciar, sin asignar
      reopened: reabiert*
      held: espera, esperando, pausad*, pausa, suspendid*, aplazad*, detenid*, bloquead*, retenid*
      held for parts: pendiente de material, pendiente material, pendiente de repuesto, pendiente de repuestos, falta de material
      held for approval: pendiente de aprobacion
      done: cerrad*, terminad*, completad*, completa, finalizad*, realizad*, ejecutad*, resuelt*, hecho, hecha
      cancelled: anulad*, rechazad*, descartad*
      negation: sin, parcial, parcialmente
      filler: en
    kind: {emergency: "urgente, urgencia", corrective: "averia, reparacion", preventive: "predictiv*, inspeccion, revision, programado"}
    priority: {emergency: inmediata, urgent: "urgente, muy alta, critico", high: "alta, alto", medium: "media, medio", low: "baja, bajo, programad*", very low: muy baja}
    shift: {"off": "libre, descanso", leave: "vacaciones, baja, permiso, formacion", day: dia, night: noche, early: manana, late: tarde}
    every: {1d: "diario, diaria", 1w: semanal, 2w: quincenal, 1mo: mensual, 2mo: bimestral, 3mo: trimestral, 4mo: cuatrimestral, 6mo: semestral, 1y: anual}
    period: {d: "dia, dias", w: "semana, semanas", mo: "mes, meses", y: "ano, anos"}

Portuguese:
  columns:
    orders:
      id: ordem de servico, ordem servico, ordem de trabalho, ordem de manutencao, no os, n os, no da os, num os, numero os, numero da os, codigo os, id os, no ordem, numero da ordem, os?, ordem?
      operation: operacao?
      status: situacao, status da os
      kind: tipo de manutencao, tipo manutencao, tipo de servico, tipo de ordem, tipo os, tipo de os
      finished: data conclusao, data de conclusao, data fechamento, data de fechamento, data encerramento, data de encerramento, data de execucao, concluida em
      reported: data abertura, data de abertura, data criacao, data de criacao, data solicitacao, data de solicitacao, data da solicitacao, data emissao, data de emissao, aberta em, criado em, carimbo de data hora, abertura?
      due: prazo, data limite, data vencimento, data de vencimento, vencimento
      release: data programada, data prevista, data planejada, data inicio, data de inicio
      actual: tempo real, horas reais, duracao real, tempo gasto, horas trabalhadas
      duration: tempo previsto, tempo estimado, horas previstas, duracao*, tempo?
      title: descricao, descricao do servico, descricao da os, servico a executar, assunto, descricao*, servico?, tarefa?, atividade?
      problem: defeito, falha
      notes: observacao, observacoes, obs
      asset: equipamento, ativo, tag?
      location: local de instalacao, localizacao, local, setor
      skill: especialidade, oficina, centro de trabalho
      crew: no pessoas, numero de pessoas, qtd pessoas, pessoas?
      priority: prioridade
      assignee: responsavel, executante*, atribuido a
    roster: {name: "nome completo, nome, funcionario, colaborador", id: matricula, last_name: "sobrenome, apelido", skills: especialidade, role: funcao, shift: escala}
    assets: {id: "equipamento, ativo", name: "nome, descricao", parent: "pai, equipamento pai, ativo pai", location: "localizacao, local, setor", criticality: criticidade}
    routines: {every: "frequencia, periodicidade"}
    parts: {name: descricao, stock: "estoque, estoque atual, saldo, quantidade?"}
  values:
    status:
      open: aberta, aberto, pendente, nova, novo, andamento, execucao, planejad*, planead*, agendad*, aprovad*, atribuid*, nao iniciada
      reopened: reabert*
      held: aguardando, aguarda, suspens*, adiad*, paralisad*
      held for parts: aguardando peca, aguardando pecas, aguardando material
      done: concluid*, fechad*, encerrad*, executad*, resolvid*, feito, feita
      cancelled: rejeitad*, recusad*
      negation: nao
      filler: em
    kind: {corrective: "corretiv*, reparo, avaria", preventive: "preditiv*, inspecao, lubrificacao"}
    priority: {emergency: imediata, urgent: muito alta, low: "baixa, baixo", very low: muito baixa}
    shift: {"off": folga, leave: "ferias, atestado, treinamento", night: noite, early: manha}
    every: {2w: quinzenal, 1mo: mensal}

Italian:
  columns:
    orders:
      id: ordine di lavoro, ordine lavoro, ordine di manutenzione, n odl, no odl, nr odl, numero odl, codice odl, n ordine, nr ordine, numero ordine, n intervento, numero intervento, odl, ordine?, codice?
      operation: operazione?, fase?
      status: stato, stato odl, stato ordine
      kind: tipo manutenzione, tipo di manutenzione, tipo intervento, tipo di intervento, tipo ordine, tipologia?
      finished: data chiusura, data di chiusura, data completamento, data di completamento, data fine effettiva, data esecuzione
      reported: data richiesta, data di richiesta, data apertura, data di apertura, data creazione, data di creazione, data segnalazione, data di segnalazione
      due: scadenza, data scadenza, data di scadenza, entro il
      release: data pianificata, data programmata, data inizio, data di inizio, inizio previsto
      actual: durata effettiva, ore effettive, tempo effettivo, ore lavorate, tempo impiegato, ore consuntivo
      duration: tempo stimato, ore stimate, ore previste, durata*, ore
      title: titolo, descrizione, descrizione lavoro, descrizione intervento, oggetto, lavoro da eseguire, descrizione*, attivita?, intervento?, lavoro?
      problem: guasto, anomalia
      notes: annotazioni
      asset: codice macchina, macchina, macchinario, impianto, attrezzatura, apparecchiatura, cespite
      location: sede tecnica, ubicazione, posizione, luogo, reparto
      skill: specializzazione, competenza, centro di lavoro
      crew: n persone, numero persone, n addetti, addetti?, persone?
      priority: priorita, urgenza
      assignee: assegnato a, manutentore, responsabile, esecutore
    roster: {name: "nominativo, dipendente", id: matricola, last_name: cognome, skills: competenze, role: "mansione, ruolo", shift: orario, days: giorni}
    assets: {id: "codice, macchina, impianto", name: descrizione, location: "ubicazione, reparto", make: costruttore, model: modello, serial: matricola, criticality: criticita}
    routines: {every: "frequenza, periodicita", next: "prossim*"}
    parts: {id: "codice articolo, codice ricambio, codice", name: descrizione, stock: "giacenza, quantita?"}
  values:
    status:
      open: aperto, aperta, nuovo, nuova, corso, lavorazione, esecuzione, pianificat*, programmat*, assegnat*, approvat*, rilasciat*, da fare, da eseguire
      reopened: riapert*
      held: attesa, sospes*, bloccat*, rinviat*
      held for parts: in attesa di ricambi, attesa ricambi, in attesa ricambi, attesa materiale
      done: chius*, completat*, terminat*, eseguit*, conclus*, evas*, risolt*, fatto
      cancelled: annul*, rifiutat*, respint*
      negation: parziale, parzialmente
      filler: di
    kind: {corrective: "correttiv*, guasto, riparazione, straordinaria", preventive: "predittiv*, programmata, ordinaria, ispezione"}
    priority: {urgent: molto alta, medium: normale, low: "bassa, basso"}
    shift: {"off": riposo, leave: "ferie, malattia, permesso, corso", day: giorno, night: notte, early: mattina, late: pomeriggio}
    every: {1d: "giornaliera, giornaliero", 1w: settimanale, 1mo: mensile, 3mo: trimestrale, 6mo: semestrale, 1y: annuale}
    period: {d: "giorno, giorni", w: "settimana, settimane", mo: "mese, mesi", y: "anno, anni"}

French:
  columns:
    orders:
      id: >-
        no bt, n bt, numero bt, numero de bt, no de bt, n de bt, no d ot, n d ot, n ordre, no ordre, n d ordre, numero d ordre,
        n intervention, no intervention, n d intervention, numero intervention, numero d intervention, bon de travail, ordre?
      status: statut, etat, etape
      finished: date de cloture, date de realisation
      reported: date de creation, date de demande
      due: echeance, date d echeance, date limite
      release: date prevue, date planifiee
      actual: duree reelle
      duration: duree*, temps prevu, temps estime, heures
      title: titre, sujet, sujets, objet, libelle, intervention?
      asset: equipement
      location: poste technique, emplacement, localisation
      skill: metier, competence
      priority: priorite
      assignee: technicien, intervenant, assigne a
    roster:
      {id: matricule, name: "nom, technicien", first_name: prenom, skills: "specialite, metier, metiers", level: niveau,
       days: jours, from: debut, shift: "horaire, horaires", breaks: "pause, pauses"}
    assets: {id: equipement, name: "nom, designation, libelle", location: emplacement, make: "fabricant, marque", model: modele, criticality: criticite}
    routines: {every: "frequence, periodicite", next: "prochain*", last: "dernier*"}
    parts: {name: designation, stock: "quantite?"}
  values:
    status:
      open: ouvert, ouverte, cours, nouveau, nouvelle, nouvelle demande, planifie*, a faire
      reopened: rouvert*, reouvert*
      held: attente, suspendu*, bloque, bloquee
      done: termine, terminee, cloture, cloturee, repare, reparee, realise, realisee
    kind: {emergency: urgence, corrective: "panne, depannage"}
    priority: {urgent: "critique, tres haute, tres elevee, tres eleve", high: "haute, haut, eleve, elevee", medium: "moyen, moyenne", low: "bas, basse, faible", very low: "tres basse, tres faible"}
    shift: {"off": repos, leave: "conge, conges, cp, maladie, formation, rtt", day: jour, night: nuit, early: matin, late: "apres midi, soir"}
    every: {1d: quotidien, 1w: hebdomadaire, 1mo: "mensuel, mensuelle", 3mo: "trimestriel, trimestrielle", 6mo: "semestriel, semestrielle", 1y: "annuel, annuelle"}
    period: {d: "jour, jours", w: "semaine, semaines", mo: mois, y: "an, ans"}

German:
  columns:
    orders:
      id: auftragsnummer, auftragsnr, auftrag?
      operation: vorgang?
      kind: auftragsart
      finished: ist ende, erledigt am
      started: ist start
      reported: angelegt am, erfasst am, gemeldet am, erstellt am
      due: eckende, eckendtermin, fallig, fallig am, falligkeit, termin
      release: eckstart, eckstarttermin
      actual: ist arbeit
      duration: dauer*, stunden, arbeit?
      unit: einheit?
      title: ktext, kurztext, titel, beschreibung, bezeichnung
      notes: langtext, bemerkung
      asset: anlage, maschine
      location: techn platz, technischer platz, standort
      skill: arbeitsplatz, vaplz, gewrk, verantw arbpl, verant arbpl
      crew: anzahl?
      priority: prioritat, prioritaet
      assignee: techniker, bearbeiter
    roster:
      {id: "personalnummer, personalnr", name: "techniker, mitarbeiter", first_name: vorname, last_name: nachname,
       skills: "qualifikation, qualifikationen", days: tage, from: "von, beginn", to: "bis, ende", shift: schicht, breaks: pausen}
    assets: {id: "anlage, maschine", name: bezeichnung, parent: "ubergeordnet*", location: standort, make: hersteller, model: modell, serial: seriennummer}
    routines: {every: "intervall, zyklus", next: "nachste*", last: "letzte*"}
    parts: {id: "materialnummer, teilenummer", name: bezeichnung, stock: bestand}
  values:
    status:
      open: offen, neu, freigegeben, geplant, bearbeitung, arbeit
      reopened: wiedereroffnet, wieder geoffnet
      held: wartet, wartend, gesperrt, zuruckgestellt, pausiert
      done: erledigt, abgeschlossen, repariert
      cancelled: storniert, abgelehnt
      negation: nicht, teilweise
    kind: {emergency: notfall, corrective: "storung, reparatur, instandsetzung, korrektiv", preventive: "praventiv, wartung, inspektion"}
    priority: {emergency: "notfall, sofort", urgent: "kritisch, dringend, sehr hoch", high: hoch, medium: mittel, low: niedrig, very low: sehr niedrig}
    shift: {"off": frei, leave: "urlaub, krank, schulung", day: tag, early: fruh, late: spat}
    every: {1d: taglich, 1w: wochentlich, 1mo: monatlich, 3mo: vierteljahrlich, 6mo: halbjahrlich, 1y: jahrlich}
    period: {d: "tag, tage", w: "woche, wochen", mo: "monat, monate", y: "jahr, jahre"}
