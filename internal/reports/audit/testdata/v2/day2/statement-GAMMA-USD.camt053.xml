<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261224-USD-GAMMA</MsgId>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261224-USD-GAMMA</Id>
      <StmtPgntn>
        <PgNb>1</PgNb>
        <LastPgInd>true</LastPgInd>
      </StmtPgntn>
      <ElctrncSeqNb>2</ElctrncSeqNb>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>GAMMA</Id></Othr></Id>
        <Ccy>USD</Ccy>
        <Ownr>
          <Nm>Gamma Example Securities</Nm>
          <Id><OrgId>
            <Othr><Id>GAMMA</Id></Othr>
          </OrgId></Id>
        </Ownr>
        <Svcr><FinInstnId>
          <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
        </FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-24</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-24</Dt></Dt>
      </Bal>
    </Stmt>
  </BkToCstmrStmt>
</Document>
