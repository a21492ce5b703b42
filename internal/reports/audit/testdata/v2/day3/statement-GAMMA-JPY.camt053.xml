<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261228-JPY-GAMMA</MsgId>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261228-JPY-GAMMA</Id>
      <StmtPgntn>
        <PgNb>1</PgNb>
        <LastPgInd>true</LastPgInd>
      </StmtPgntn>
      <ElctrncSeqNb>3</ElctrncSeqNb>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>GAMMA</Id></Othr></Id>
        <Ccy>JPY</Ccy>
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
        <Amt Ccy="JPY">0</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-28</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="JPY">0</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-28</Dt></Dt>
      </Bal>
      <Ntry>
        <NtryRef>20261228-1</NtryRef>
        <Amt Ccy="JPY">7000</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-28T10:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-28</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>deposit</Cd>
          <Issr>LUMXAM20</Issr>
        </Prtry></BkTxCd>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>R1</EndToEndId></Refs>
          <Amt Ccy="JPY">7000</Amt>
          <CdtDbtInd>CRDT</CdtDbtInd>
        </TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <NtryRef>20261228-2</NtryRef>
        <Amt Ccy="JPY">7000</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-28T15:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-28</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>settlement</Cd>
          <Issr>LUMXAM20</Issr>
        </Prtry></BkTxCd>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>P20261228-000015</EndToEndId></Refs>
          <Amt Ccy="JPY">7000</Amt>
          <CdtDbtInd>DBIT</CdtDbtInd>
        </TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
