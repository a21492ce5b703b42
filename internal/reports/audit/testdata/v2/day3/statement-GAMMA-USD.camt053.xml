<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261228-USD-GAMMA</MsgId>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261228-USD-GAMMA</Id>
      <StmtPgntn>
        <PgNb>1</PgNb>
        <LastPgInd>true</LastPgInd>
      </StmtPgntn>
      <ElctrncSeqNb>3</ElctrncSeqNb>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>GAMMA</Id></Othr></Id>
        <Ccy>USD</Ccy>
        <Ownr>
          <Nm>Gamma Securities</Nm>
          <PstlAdr>
            <StrtNm>1 Example Street</StrtNm>
            <TwnNm>Gyumri</TwnNm>
            <Ctry>AM</Ctry>
          </PstlAdr>
          <Id><OrgId>
            <Othr><Id>GAMMA</Id></Othr>
          </OrgId></Id>
        </Ownr>
        <Svcr><FinInstnId>
          <BICFI>LUMXAM20</BICFI>
        </FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-28</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-28</Dt></Dt>
      </Bal>
    </Stmt>
  </BkToCstmrStmt>
</Document>
